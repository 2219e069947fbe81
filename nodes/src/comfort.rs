//! Fanger's heat balance of the body, as ISO 7730 gives it.

/// W/m² of skin in one met, and m²K/W in one clo.
const MET: f64 = 58.15;
const CLO: f64 = 0.155;

pub(crate) struct Conditions {
    pub air: f64,
    pub radiant: f64,
    pub draught: f64,
    pub humidity: f64,
    pub met: f64,
    pub clo: f64,
}

impl Conditions {
    /// The predicted mean vote, for somebody who does no outward work.
    pub fn pmv(&self) -> f64 {
        let (made, air) = (self.met.max(0.0) * MET, self.air);
        let vapour = self.humidity * 10.0 * libm::exp(16.6536 - 4030.183 / (air + 235.0));
        let through_skin = 3.05e-3 * (5733.0 - 6.99 * made - vapour);
        let sweat = 0.42 * (made - MET).max(0.0);
        let breath = 1.7e-5 * made * (5867.0 - vapour) + 0.0014 * made * (34.0 - air);
        let load = made - through_skin - sweat - breath - self.lost_by_clothes(35.7 - 0.028 * made);
        (0.303 * libm::exp(-0.036 * made) + 0.028) * load
    }

    /// What radiation and convection take from the outside of the clothes. That is as warm as makes
    /// the loss equal to what gets through them from the `skin`.
    fn lost_by_clothes(&self, skin: f64) -> f64 {
        let insulation = self.clo.max(0.0) * CLO;
        let area =
            if insulation <= 0.078 { 1.0 + 1.29 * insulation } else { 1.05 + 0.645 * insulation };
        let loss = |surface: f64| {
            let fourth = |celsius: f64| (celsius + 273.0).powi(4);
            let still = 2.38 * (surface - self.air).abs().sqrt().sqrt();
            let convection = still.max(12.1 * self.draught.max(0.0).sqrt()) * (surface - self.air);
            area * (3.96e-8 * (fourth(surface) - fourth(self.radiant)) + convection)
        };
        // The loss grows with the surface's temperature, so halving always finds it.
        let (mut low, mut high) =
            (skin.min(self.air).min(self.radiant), skin.max(self.air).max(self.radiant));
        for _ in 0..20 {
            let middle = low.midpoint(high);
            *(if middle + insulation * loss(middle) < skin { &mut low } else { &mut high }) =
                middle;
        }
        loss(low.midpoint(high))
    }
}
