//! The fields of each kind of part in `project.ron`, as a form shows them.

use egui_phosphor::regular as icons;

use crate::fields::Scale;

pub(crate) struct Kind {
    /// Its list in the file.
    pub list: &'static str,
    pub noun: &'static str,
    pub plural: &'static str,
    pub icon: &'static str,
    pub(super) fields: &'static [Field],
}

#[derive(Clone, Copy)]
pub(super) struct Field {
    pub key: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    pub control: Control,
}

#[derive(Clone, Copy)]
pub(super) enum Control {
    /// With its default, if it may be left out.
    Number(Scale<'static>, Option<f64>),
    /// With the value that it takes when it is switched on.
    Optional(Scale<'static>, f64),
    Flag,
    Prose,
    /// A file in the project's folder.
    File,
    /// The kind of a zone, an object or a vehicle, with the vocabulary of those in use.
    Word(&'static str),
    /// Two numbers of a unit, with their default.
    Pair(&'static str, Option<[f64; 2]>),
    /// One of these names, each with its label. The first is the default.
    OneOf(&'static [(&'static str, &'static str)]),
    /// The name of a place, or none.
    Place,
    Level,
    Levels,
    /// A level and a point.
    End,
    /// Two points.
    Side,
    Shape,
    Tree,
    When,
    Origins,
    Destinations,
    Profiles,
    Traits,
}

use Control::*;

pub(super) const fn field(
    key: &'static str,
    label: &'static str,
    control: Control,
    help: &'static str,
) -> Field {
    Field { key, label, help, control }
}

pub(super) const fn scale(unit: &'static str, least: f64, most: f64) -> Scale<'static> {
    Scale { unit, limits: None, slider: Some((least, most)), is_whole: false }
}

/// Nothing below `least` makes sense.
pub(super) const fn from(least: f64, unit: &'static str, most: f64) -> Scale<'static> {
    Scale { limits: Some((least, 1e9)), ..scale(unit, least, most) }
}

const fn count(most: f64) -> Scale<'static> {
    Scale { is_whole: true, ..from(1.0, "", most) }
}

pub(super) const TIME: Scale = from(0.0, "s", 1800.0);
const ANGLE: Scale = Scale { limits: Some((-360.0, 360.0)), ..scale("°", -180.0, 180.0) };
pub(super) const SHARE: Scale = Scale { limits: Some((0.0, 1.0)), ..scale("", 0.0, 1.0) };
const CELSIUS: Scale = Scale { limits: Some((-60.0, 200.0)), ..scale("°C", 0.0, 40.0) };
const FIRST_CALL: Field =
    field("first", "First call", Number(TIME, Some(0.0)), "When it first opens its doors.");
const LAST_CALL: Field =
    field("last", "Last call", Optional(TIME, 600.0), "No call begins after this time.");
const LEVEL: Field = field("level", "Level", Level, "");
const AT: Field =
    field("at", "Position", Pair("m", None), "Its middle: x to the east, and y to the north.");

pub(super) const PROJECT: [Field; 4] = [
    field("help", "What is it about?", Prose, ""),
    field("credit", "Whom is the plan owed to?", Prose, ""),
    field(
        "duration",
        "Duration",
        Optional(from(0.0, "s", 3600.0), 600.0),
        "How long `throng run` lasts. The editor runs on.",
    ),
    field(
        "steering",
        "Steering",
        OneOf(&[
            ("Headway", "Headway"),
            ("SocialForce", "Social force"),
            ("BioCrowds", "BioCrowds"),
        ]),
        "How people get past each other. Only Headway is fitted to measured crowds.",
    ),
];

/// The fields of each way in which people can come, after its name in the file and on the screen.
pub(super) const WHENS: [(&str, &str, &[Field]); 4] = [
    (
        "Rate",
        "At a steady rate",
        &[
            field(
                "per_minute",
                "Per minute",
                Number(from(0.0, "", 300.0), None),
                "How many come in each minute.",
            ),
            field("start", "Starting at", Number(TIME, Some(0.0)), "When they begin to come."),
            field("end", "Ending at", Optional(TIME, 600.0), "When they stop."),
            field(
                "random",
                "In bunches",
                Flag,
                "They come independently of each other, and so unevenly.",
            ),
        ],
    ),
    (
        "Count",
        "So many in all",
        &[
            field(
                "people",
                "People",
                Number(Scale { is_whole: true, ..from(0.0, "", 1000.0) }, None),
                "How many come.",
            ),
            field("start", "Starting at", Number(TIME, Some(0.0)), "When the first comes."),
            field(
                "end",
                "Ending at",
                Number(TIME, Some(0.0)),
                "When the last comes. At 0 they all come at once.",
            ),
        ],
    ),
    (
        "EachCall",
        "Off each vehicle",
        &[field(
            "people",
            "People",
            Number(from(0.0, "", 300.0), None),
            "How many get off at each call, times the vehicle's weight.",
        )],
    ),
    (
        "File",
        "From a table",
        &[field(
            "0",
            "File",
            File,
            "A CSV file in the project's folder, with the columns id, t_s, x, y, end_x and end_y, or trajectories in PedPy's text format.",
        )],
    ),
];

pub(crate) const KINDS: [Kind; 12] = [
    Kind {
        list: "arrivals",
        noun: "Arrival",
        plural: "Arrivals",
        icon: icons::USERS_THREE,
        fields: &[
            field("tree", "Tree", Tree, "The behaviour of these people."),
            field("when", "They come", When, ""),
            LEVEL,
            field("from", "From", Origins, "Each is drawn as often as its weight says."),
            field("to", "To", Destinations, "A tree reads this as `destination`."),
            field(
                "profiles",
                "Profiles",
                Profiles,
                "With none listed, the profiles' own weights count.",
            ),
            field(
                "grouped",
                "In groups",
                Number(SHARE, Some(0.0)),
                "The share who come together with others. It takes a tree to keep them together.",
            ),
            field(
                "group_size",
                "Group size",
                Pair("people", Some([2.0, 4.0])),
                "The least and the most in one group.",
            ),
        ],
    },
    Kind {
        list: "profiles",
        noun: "Profile",
        plural: "Profiles",
        icon: icons::IDENTIFICATION_CARD,
        fields: &[
            field(
                "weight",
                "Weight",
                Number(from(0.0, "", 100.0), Some(1.0)),
                "How common it is, against the other profiles.",
            ),
            field("traits", "Traits", Traits, "Those that you change here replace the project's."),
        ],
    },
    Kind {
        list: "parameters",
        noun: "Parameter",
        plural: "Parameters",
        icon: icons::SLIDERS_HORIZONTAL,
        fields: &[
            field(
                "value",
                "Value",
                Number(Scale { unit: "", limits: None, slider: None, is_whole: false }, None),
                "",
            ),
            field(
                "slider",
                "Slider",
                Pair("", Some([0.0, 10.0])),
                "The ends of its slider. Other values can still be typed.",
            ),
            field("help", "What does it mean?", Prose, ""),
        ],
    },
    Kind {
        list: "levels",
        noun: "Level",
        plural: "Levels",
        icon: icons::STACK,
        fields: &[
            field(
                "elevation",
                "Elevation",
                Number(scale("m", -20.0, 40.0), Some(0.0)),
                "The height of its floor.",
            ),
            field(
                "temperature",
                "Temperature",
                Number(CELSIUS, Some(20.0)),
                "What its air is kept at.",
            ),
        ],
    },
    Kind {
        list: "zones",
        noun: "Zone",
        plural: "Zones",
        icon: icons::SELECTION,
        fields: &[
            field(
                "kind",
                "Kind",
                Word("kind of zone"),
                "A word by which trees find it. The built-in ones look for exit, waiting, goal and approach.",
            ),
            LEVEL,
            field(
                "weight",
                "Weight",
                Number(from(0.0, "", 10.0), Some(1.0)),
                "How much it draws people, against others of its kind.",
            ),
            field(
                "temperature",
                "Temperature",
                Optional(CELSIUS, 26.0),
                "What its air is kept at, if not at its level's.",
            ),
            field("shape", "Shape", Shape, ""),
        ],
    },
    Kind {
        list: "objects",
        noun: "Object",
        plural: "Objects",
        icon: icons::CUBE,
        fields: &[
            field("kind", "Kind", Word("kind of object"), "A word by which trees find it."),
            field(
                "service",
                "Service time",
                Number(from(0.0, "s", 60.0), Some(0.0)),
                "The mean time that it takes to serve one person.",
            ),
            field(
                "spread",
                "Variation",
                Number(from(0.0, "", 2.0), Some(0.25)),
                "The standard deviation of that time, as a share of it.",
            ),
            field(
                "failure",
                "Failure",
                Number(SHARE, Some(0.0)),
                "The chance that a service fails.",
            ),
            field(
                "through",
                "Walk through",
                Flag,
                "Those who are served come out behind it, as at a turnstile.",
            ),
            field(
                "sign_range",
                "Sign range",
                Optional(from(0.0, "m", 50.0), 20.0),
                "Makes it a sign, which can be made out from up to so far away.",
            ),
            field("points_to", "Points to", Place, "The place that it shows the way to."),
            field("appeal", "Appeal", Number(SHARE, Some(1.0)), "How much it sways people."),
            field(
                "all_round",
                "All round",
                Flag,
                "It is seen from every side, and not only from that which it faces.",
            ),
            field(
                "heat",
                "Heat",
                Number(scale("kW", -50.0, 100.0), Some(0.0)),
                "What it gives to the air, or below 0 takes from it.",
            ),
            LEVEL,
            AT,
            field("size", "Size", Pair("m", Some([0.4, 0.4])), "Its width and its depth."),
            field(
                "facing",
                "Facing",
                Number(ANGLE, Some(0.0)),
                "Where its user stands: 0° is east, and 90° north.",
            ),
            field(
                "queue",
                "Turn queue",
                Optional(ANGLE, 0.0),
                "The direction in which its queue sets off, if not the way it faces.",
            ),
        ],
    },
    Kind {
        list: "stairs",
        noun: "Stairs",
        plural: "Stairs",
        icon: icons::STAIRS,
        fields: &[
            field("from", "From", End, "The level and the middle of the first step."),
            field("to", "To", End, "The level and the middle of the last step."),
            field("width", "Width", Number(from(0.5, "m", 8.0), Some(1.0)), ""),
            field(
                "escalator",
                "Escalator",
                Optional(from(0.0, "m/s", 1.0), 0.65),
                "Makes it run one way, at this speed. At 0 it has stopped, and is walked as stairs are.",
            ),
        ],
    },
    Kind {
        list: "lifts",
        noun: "Lift",
        plural: "Lifts",
        icon: icons::ELEVATOR,
        fields: &[
            field("levels", "Stops at", Levels, ""),
            field("capacity", "Capacity", Number(count(40.0), None), "How many it carries."),
            field("speed", "Speed", Number(from(0.05, "m/s", 5.0), Some(1.0)), ""),
            AT,
            field("size", "Size", Pair("m", Some([2.0, 2.0])), "The shaft's width and depth."),
            field(
                "facing",
                "Facing",
                Number(ANGLE, Some(0.0)),
                "Where its door is: 0° is east, and 90° north.",
            ),
        ],
    },
    Kind {
        list: "vehicles",
        noun: "Vehicle",
        plural: "Vehicles",
        icon: icons::TRAIN,
        fields: &[
            field("kind", "Kind", Word("kind of vehicle"), "A word by which trees find it."),
            field(
                "every",
                "Calls every",
                Optional(from(1.0, "s", 900.0), 120.0),
                "The time from one call to the next. Without it, this is a berth for connections.",
            ),
            FIRST_CALL,
            LAST_CALL,
            field(
                "dwell",
                "Doors open",
                Number(from(1.0, "s", 120.0), None),
                "They stay open longer while people get off or on.",
            ),
            field(
                "doors",
                "Doors",
                Number(count(20.0), None),
                "How many are spread along its side.",
            ),
            field(
                "capacity",
                "Capacity",
                Number(count(1000.0), None),
                "How many can board at each call.",
            ),
            LEVEL,
            field(
                "side",
                "Its side",
                Side,
                "The two ends of the side that it turns to the platform.",
            ),
        ],
    },
    Kind {
        list: "connections",
        noun: "Connection",
        plural: "Connections",
        icon: icons::BUS,
        fields: &[
            field(
                "berths",
                "Berths",
                Word("kind of vehicle"),
                "At each call it is given a free one of the vehicles of this kind that have no calls of their own.",
            ),
            field(
                "every",
                "Calls every",
                Number(from(1.0, "s", 900.0), None),
                "The time from one call to the next.",
            ),
            FIRST_CALL,
            LAST_CALL,
            field(
                "notice",
                "Notice",
                Optional(TIME, 60.0),
                "How long before a call its berth is given. Unless set, as soon as the call before is over.",
            ),
        ],
    },
    Kind {
        list: "lines",
        noun: "Line",
        plural: "Counting lines",
        icon: icons::LINE_SEGMENT,
        fields: &[
            LEVEL,
            field(
                "ends",
                "Runs from",
                Side,
                "Somebody who crosses it forwards has the first on their left.",
            ),
        ],
    },
    Kind {
        list: "pictures",
        noun: "Picture",
        plural: "Pictures",
        icon: icons::IMAGE,
        fields: &[
            field("file", "File", File, "A PNG or JPEG file in the project's folder."),
            field(
                "width",
                "Width",
                Number(from(0.1, "m", 300.0), None),
                "The Measure tool can set it from a length that you know.",
            ),
            LEVEL,
            AT,
        ],
    },
];
