//! One thing that somebody did or decided, in words.

use throng_runtime::{Account, Alternative};

use super::NodeRef;

/// Where a node stands for one person.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum NodeState {
    /// It has started and not ended.
    Running,
    /// Its last run succeeded.
    Succeeded,
    /// Its last run failed.
    Failed,
    /// Its last run was stopped from outside.
    Halted,
}

/// A node's run, or an event that befell somebody.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Deed {
    /// Its place in a history: when an action began, or when a decision was made.
    pub time: f64,
    /// When it began.
    pub began: f64,
    /// When it ended, or was last looked at.
    pub ended: f64,
    /// How many times it came out the same. The numbers are those of the first.
    pub times: u32,
    /// The node and how it went. An event has none.
    pub node: Option<(NodeRef, NodeState)>,
    /// The node's sentence with the person's values in it.
    pub what: String,
    /// Whole sentences on why it went so; perhaps none.
    pub why: String,
    /// Those of a choice.
    pub options: Vec<Alternative>,
    /// Whether it settled which way the tree went.
    pub(super) is_decision: bool,
}

impl NodeState {
    /// Such as `succeeded`.
    pub fn word(self) -> &'static str {
        ["running", "succeeded", "failed", "stopped"][self as usize]
    }
}

impl Deed {
    /// `ending` is the node type's words for how it went, and `more` are further clauses.
    pub(super) fn of_node(
        node: NodeRef,
        state: NodeState,
        [began, ended]: [f64; 2],
        account: &Account,
        ending: &str,
        more: Vec<String>,
    ) -> Self {
        let facts = match &account.facts[..] {
            [] => String::new(),
            [only] => format!("with {only}"),
            [others @ .., last] => format!("with {} and {last}", others.join(", ")),
        };
        let first = if facts.is_empty() || ending.is_empty() {
            facts + ending
        } else {
            format!("{facts}, {ending}")
        };
        let clauses = [first].into_iter().chain(more).filter(|clause| !clause.is_empty());
        Self {
            time: began,
            began,
            ended,
            times: 1,
            node: Some((node, state)),
            what: account.sentence.clone(),
            why: clauses.map(|clause| capitalised(&clause) + ".").collect::<Vec<_>>().join(" "),
            options: account.options.clone(),
            is_decision: state == NodeState::Failed
                || !ending.is_empty()
                || !account.options.is_empty(),
        }
    }

    /// An event of `events.csv` that the world brought about.
    pub(super) fn of_event(time: f64, event: &str, object: Option<&str>) -> Self {
        let words = match event {
            "entered" => "Came in by",
            "left" => "Left by",
            "joined_queue" => "Joined the queue at",
            "left_queue" => "Left the queue at",
            "served" => "Was served at",
            "service_failed" => "Was turned down at",
            "rode" => "Took",
            "crossed" => "Crossed",
            "crossed_back" => "Crossed back over",
            "stuck" => "Has got nowhere for a minute",
            "moved" => "Was set aside by a change to the plan",
            "removed" => "Lost their level by a change to the plan",
            other => other,
        };
        let what = object
            .map_or(words.trim_end_matches(" by").to_owned(), |name| format!("{words} {name}"));
        Self {
            time,
            began: time,
            ended: time,
            times: 1,
            node: None,
            what: capitalised(&what),
            why: String::new(),
            options: Vec::new(),
            is_decision: false,
        }
    }

    /// How it went, unless it is an event.
    pub fn state(&self) -> Option<NodeState> {
        Some(self.node.as_ref()?.1)
    }

    /// Such as `failed 12 times` or `succeeded after 3.4 s`; empty for an event.
    pub fn outcome(&self) -> String {
        let (word, seconds) = (self.state().map_or("", NodeState::word), self.ended - self.began);
        match self.state() {
            None | Some(NodeState::Running) => word.to_owned(),
            _ if self.times > 1 => format!("{word} {} times", self.times),
            _ if seconds > 0.0 => format!("{word} after {seconds:.1} s"),
            _ => word.to_owned(),
        }
    }
}

fn capitalised(words: &str) -> String {
    let mut rest = words.chars();
    rest.next().into_iter().flat_map(char::to_uppercase).chain(rest).collect()
}

/// Simulated seconds as a clock shows them, such as `3:07.5` or `1:03:07.5`.
pub fn clock(seconds: f64) -> String {
    let tenths = (seconds * 10.0).round() as u64;
    let (minutes, rest) = (tenths / 600, format!("{:02}.{}", tenths / 10 % 60, tenths % 10));
    if minutes < 60 {
        format!("{minutes}:{rest}")
    } else {
        format!("{}:{:02}:{rest}", minutes / 60, minutes % 60)
    }
}

/// The seconds in `200`, `3:20` or `0:03:20.5`.
pub fn read_clock(text: &str) -> Option<f64> {
    let number = |part: &str| {
        part.trim()
            .replace(',', ".")
            .parse::<f64>()
            .ok()
            .filter(|it| (0.0..f64::INFINITY).contains(it))
    };
    text.trim()
        .trim_end_matches('s')
        .split(':')
        .try_fold(0.0, |sum, part| Some(60.0 * sum + number(part)?))
}
