//! The system's loudspeaker. Whatever goes wrong with it, the viewer goes on in silence.

use std::{
    any::Any,
    sync::{Arc, Mutex},
};

use cpal::{
    FromSample, SampleFormat, SizedSample,
    traits::{DeviceTrait, HostTrait, StreamTrait},
};

use super::mixer::Mixer;

/// It plays until what this gives is dropped.
pub(super) fn open(mixer: &Arc<Mutex<Mixer>>) -> Option<Box<dyn Any>> {
    // ALSA would fill the terminal with its search for a card.
    #[cfg(target_os = "linux")]
    alsa::Output::local_error_handler().ok();
    let device = cpal::default_host().default_output_device()?;
    let config = device.default_output_config().ok()?;
    let play = match config.sample_format() {
        SampleFormat::I16 => play::<i16>,
        SampleFormat::I32 => play::<i32>,
        _ => play::<f32>,
    };
    play(&device, config.into(), mixer.clone())
}

fn play<T: SizedSample + FromSample<f32>>(
    device: &cpal::Device,
    config: cpal::StreamConfig,
    mixer: Arc<Mutex<Mixer>>,
) -> Option<Box<dyn Any>> {
    let (channels, step) = (usize::from(config.channels).max(1), 1.0 / config.sample_rate as f32);
    let fill = move |samples: &mut [T], _: &_| {
        let Ok(mut mixer) = mixer.lock() else { return };
        for frame in samples.chunks_mut(channels) {
            let ears = mixer.next(step);
            let ears = if channels == 1 { [ears.element_sum() / 2.0; 2] } else { ears.to_array() };
            frame
                .iter_mut()
                .zip(ears.into_iter().chain([0.0].into_iter().cycle()))
                .for_each(|(sample, value)| *sample = T::from_sample(value));
        }
    };
    let stream = device.build_output_stream(config, fill, drop, None).ok()?;
    stream.play().ok()?;
    Some(Box::new(stream))
}
