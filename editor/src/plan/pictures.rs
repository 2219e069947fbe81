//! Background pictures: reading them, and taking a new one into the project.

use std::{collections::HashMap, fs, path::Path};

use egui::{
    Align2, Color32, ColorImage, Context, FontId, Pos2, Rect, TextureHandle, TextureOptions, pos2,
};
use image::{DynamicImage, ImageDecoder, ImageReader};
use throng_runtime::Problem;
use throng_sim::{Project, files};

use super::{paint::Pen, sheet::Thing};
use crate::{controls, home::free_path};

/// A larger picture is scaled down to this many pixels along its longer side.
const MOST_PIXELS: usize = 4096;

/// By the name that the settings give their file.
#[derive(Default)]
pub(super) struct Pictures(HashMap<String, Result<TextureHandle, Problem>>);

impl Pictures {
    /// Reads those that are new, and forgets those that are no longer wanted.
    pub fn load<'a>(
        &mut self,
        context: &Context,
        project: &Project,
        names: impl Iterator<Item = &'a str>,
    ) {
        let mut known = std::mem::take(&mut self.0);
        let most = context.input(|input| input.max_texture_side).min(MOST_PIXELS) as u32;
        for name in names {
            let load = || {
                let image = read(&project.path_of(name)?)?;
                let image = if image.width().max(image.height()) > most {
                    image.thumbnail(most, most)
                } else {
                    image
                }
                .into_rgba8();
                let image = ColorImage::from_rgba_unmultiplied(
                    [image.width(), image.height()].map(|side| side as usize),
                    &image,
                );
                Ok(context.load_texture(
                    name,
                    image,
                    TextureOptions::LINEAR.with_mipmap_mode(Some(egui::TextureFilter::Linear)),
                ))
            };
            self.0
                .entry(name.to_owned())
                .or_insert_with(|| known.remove(name).filter(Result::is_ok).unwrap_or_else(load));
        }
    }

    /// Its height as a share of its width.
    pub fn shape_of(&self, name: &str) -> Option<f64> {
        Some(1.0 / f64::from(self.0.get(name)?.as_ref().ok()?.aspect_ratio()))
    }

    pub fn paint(&self, pen: &Pen, thing: &Thing, name: &str) {
        let rect = Rect::from_points(&pen.lens.ring(&thing.rings[0]));
        match self.0.get(name) {
            Some(Ok(texture)) => {
                _ =
                    pen.painter.image(
                        texture.id(),
                        rect,
                        Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)),
                        Color32::from_white_alpha(
                            if pen.painter.ctx().theme() == egui::Theme::Dark { 70 } else { 170 },
                        ),
                    )
            }
            Some(Err(problem)) => {
                _ = pen.painter.text(
                    rect.center(),
                    Align2::CENTER_CENTER,
                    controls::in_full(problem),
                    FontId::proportional(12.0),
                    pen.colours.bad,
                )
            }
            None => {}
        }
    }
}

fn read(path: &Path) -> Result<DynamicImage, Problem> {
    let decode = || {
        if !fs::metadata(path)?.is_file() {
            return Err(std::io::Error::other("it is not a file").into());
        }
        let mut decoder = ImageReader::open(path)?.with_guessed_format()?.into_decoder()?;
        image::Limits::default().reserve(decoder.total_bytes())?;
        let turn = decoder.orientation()?;
        let mut image = DynamicImage::from_decoder(decoder)?;
        image.apply_orientation(turn);
        Ok(image)
    };
    let failed = |error: image::ImageError| {
        Problem::error(format!("this cannot be read as a picture: {error}"))
            .with_mend("use a PNG or JPEG file of up to 100 million pixels")
    };
    decode().map_err(|error| failed(error).in_file(path.display().to_string()))
}

/// Copies a picture into the project's folder unless it is there, and gives its name from there.
pub(super) fn adopt(file: &Path, project: &Project) -> Result<String, Problem> {
    read(file)?;
    let mut path = file.to_owned();
    if !file.starts_with(project.folder()) {
        let [stem, ending] = [file.file_stem(), file.extension()]
            .map(|part| part.unwrap_or_default().to_string_lossy());
        let folder = project.folder().join("pictures");
        path = free_path(&folder, &stem, &format!(".{ending}"));
        fs::create_dir_all(&folder)
            .and_then(|()| fs::copy(file, &path))
            .map_err(|error| files::failed("written", &path, &error))?;
    }
    Ok(path
        .strip_prefix(project.folder())
        .unwrap_or(&path)
        .iter()
        .map(|step| step.to_string_lossy())
        .collect::<Vec<_>>()
        .join("/"))
}
