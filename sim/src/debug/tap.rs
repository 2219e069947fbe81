//! Listening to trees as they tick: the counts, the breakpoints, the errors and the watched person.

use throng_nodes::{Agent, Crowd};
use throng_runtime::{Event, Moment, Program, Site, Status, Trace};

use super::{Biography, Hit, Wiring};
use crate::AgentId;

/// What one thread heard of some rows of a cohort.
#[derive(Default)]
pub(crate) struct Heard {
    /// For each site, how often it started, succeeded, failed and was halted; or empty.
    pub counts: Vec<[u32; 4]>,
    pub hits: Vec<Hit>,
    pub errors: Vec<(AgentId, Site, String)>,
}

pub(crate) struct Tap<'a> {
    pub heard: Heard,
    wiring: &'a Wiring,
    /// Of the person who is ticking.
    id: AgentId,
    forced: Vec<(Site, bool)>,
    biography: Option<&'a mut Biography>,
    /// Whether an event has to be more than counted.
    is_alert: bool,
}

impl<'a> Tap<'a> {
    /// It counts so many `sites`, which may be none.
    pub fn new(wiring: &'a Wiring, sites: usize) -> Self {
        let heard = Heard { counts: vec![[0; 4]; sites], ..Heard::default() };
        Self { heard, wiring, id: AgentId(0), forced: Vec::new(), biography: None, is_alert: false }
    }

    /// Ticks somebody, with their biography if they are watched.
    #[inline]
    pub fn tick(
        &mut self,
        program: &Program<Crowd>,
        state: &mut [u64],
        agent: &mut Agent,
        id: AgentId,
        biography: Option<&'a mut Biography>,
    ) {
        let time = agent.world.time();
        self.is_alert = biography.is_some() || !self.wiring.stops.is_empty();
        if !self.is_alert && self.heard.counts.is_empty() && self.wiring.forces.is_empty() {
            program.tick(state, time, agent);
            return;
        }
        (self.id, self.biography) = (id, biography);
        if !self.wiring.forces.is_empty() {
            self.forced.clear();
            for (site, succeeds, _) in self
                .wiring
                .forces
                .iter()
                .filter(|(.., agent)| agent.is_none_or(|agent| agent == id))
            {
                if self.forced.iter().all(|(known, _)| known != site) {
                    self.forced.push((*site, *succeeds));
                }
            }
        }
        if program.tick_traced(state, time, agent, self) == Status::Failure {
            self.note(Site::ROOT, "the whole tree failed, and starts again");
        }
        if let Some(biography) = self.biography.take() {
            biography.rest(state);
        }
    }

    fn note(&mut self, site: Site, message: &str) {
        if !self.heard.counts.is_empty() {
            self.heard.errors.push((self.id, site, message.to_owned()));
        }
    }

    #[inline(never)]
    fn alert(&mut self, site: Site, event: Event, moment: &Moment<Crowd>) {
        for stop in &self.wiring.stops {
            if stop.on == Some((site, event)) && stop.applies(self.id, moment) {
                let (time, spot) = (moment.context.world.time(), moment.context.spot());
                self.heard.hits.push(Hit {
                    breakpoint: stop.breakpoint,
                    id: self.id,
                    time,
                    spot,
                    object: None,
                });
            }
        }
        if let Some(biography) = &mut self.biography {
            biography.hear(
                site,
                event,
                moment,
                self.forced.iter().any(|(forced, _)| *forced == site),
            );
        }
    }
}

impl Trace<Crowd> for Tap<'_> {
    #[inline(always)]
    fn event(&mut self, site: Site, event: Event, moment: &Moment<Crowd>) {
        if let Some(counts) = self.heard.counts.get_mut(site.index()) {
            counts[match event {
                Event::Started => 0,
                Event::Succeeded => 1,
                Event::Failed => 2,
                _ => 3,
            }] += 1;
        }
        if self.is_alert {
            self.alert(site, event, moment);
        }
    }

    #[inline(always)]
    fn reconsiders(&mut self, site: Site, moment: &Moment<Crowd>) {
        if let Some(biography) = &mut self.biography {
            biography.consider(site, moment);
        }
    }

    fn error(&mut self, site: Site, message: &str) {
        self.note(site, message);
        self.biography.iter_mut().for_each(|biography| biography.error(site, message));
    }

    fn reason(&mut self, site: Site, reason: &str) {
        self.biography
            .iter_mut()
            .for_each(|biography| biography.reason(site, reason.trim().trim_end_matches('.')));
    }

    #[inline(always)]
    fn forced(&self) -> &[(Site, bool)] {
        &self.forced
    }
}
