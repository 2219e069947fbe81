//! Building models, written here entity by entity.

use serde_json::json;

use crate::rig::made;

/// Its methods take metres, and give the new entity's id.
struct Model {
    lines: Vec<String>,
    /// Its units in a metre.
    units: f64,
    /// The placement of each storey.
    storeys: [String; 2],
}

#[derive(Clone, Copy)]
enum Stairs {
    Straight,
    /// Two flights side by side, with a landing.
    Turning,
}

impl Model {
    /// The site is turned by a quarter and moved, and the building stands 100 m up on it.
    fn new(prefix: &str, units: f64) -> Self {
        let mut model = Self { lines: Vec::new(), units, storeys: Default::default() };
        let unit = model.add(format!("IFCSIUNIT(*,.LENGTHUNIT.,{prefix},.METRE.)"));
        let all = model.add(format!("IFCUNITASSIGNMENT(({unit}))"));
        model.add(format!("IFCPROJECT('p',$,'A; ''house''',$,$,$,$,$,{all})"));
        let north = model.add("IFCDIRECTION((0.,1.,0.))".into());
        let site = model.place("$", [50.0, 0.0, 0.0], &north);
        let building = model.place(&site, [0.0, 0.0, 100.0], "$");
        model.storeys = [(r"Erdgescho\X2\00DF\X0\", 0.0), ("Upper", 3.0)].map(|(name, height)| {
            let place = model.place(&building, [0.0, 0.0, height], "$");
            model.add(format!(
                "IFCBUILDINGSTOREY('s',$,'{name}',$,$,{place},$,$,.ELEMENT.,{:?})",
                height * units
            ));
            place
        });
        model
    }

    fn add(&mut self, entity: String) -> String {
        self.lines.push(format!("#{}= {entity};", self.lines.len() + 1));
        format!("#{}", self.lines.len())
    }

    fn numbers(&self, metres: &[f64]) -> String {
        metres.iter().map(|it| format!("{:?}", it * self.units)).collect::<Vec<_>>().join(",")
    }

    fn point(&mut self, at: &[f64]) -> String {
        self.add(format!("IFCCARTESIANPOINT(({}))", self.numbers(at)))
    }

    fn axes(&mut self, at: [f64; 3], x: &str) -> String {
        let point = self.point(&at);
        self.add(format!("IFCAXIS2PLACEMENT3D({point},$,{x})"))
    }

    fn place(&mut self, within: &str, at: [f64; 3], x: &str) -> String {
        let axes = self.axes(at, x);
        self.add(format!("IFCLOCALPLACEMENT({within},{axes})"))
    }

    fn extruded(&mut self, profile: &str, at: [f64; 3], height: f64) -> String {
        let (axes, up) = (self.axes(at, "$"), self.add("IFCDIRECTION((0.,0.,1.))".into()));
        self.add(format!("IFCEXTRUDEDAREASOLID({profile},{axes},{up},{})", self.numbers(&[height])))
    }

    fn block(&mut self, [x, y, z]: [f64; 3], [east, north, top]: [f64; 3]) -> String {
        let profile = self.add(format!(
            "IFCRECTANGLEPROFILEDEF(.AREA.,$,$,{})",
            self.numbers(&[east - x, north - y])
        ));
        self.extruded(&profile, [x.midpoint(east), y.midpoint(north), z], top - z)
    }

    /// The same as IFC 4 tessellates it.
    fn mesh(&mut self, least: [f64; 3], most: [f64; 3]) -> String {
        let corner = |n: usize| {
            format!("({})", self.numbers(&[0, 1, 2].map(|axis| [least, most][n >> axis & 1][axis])))
        };
        let points = self.add(format!(
            "IFCCARTESIANPOINTLIST3D(({}))",
            (0..8).map(corner).collect::<Vec<_>>().join(",")
        ));
        let faces = "(1,3,4),(1,4,2),(5,6,8),(5,8,7),(1,2,6),(1,6,5),(3,7,8),(3,8,4),(1,5,7),(1,7,3),(2,4,8),(2,8,6)";
        self.add(format!("IFCTRIANGULATEDFACESET({points},$,.T.,({faces}),$)"))
    }

    fn shape(&mut self, items: &[String]) -> String {
        self.add(format!("IFCSHAPEREPRESENTATION($,'Body','SweptSolid',({}))", items.join(",")))
    }

    fn element(&mut self, kind: &str, storey: usize, items: &[String]) -> String {
        let shape = self.shape(items);
        let body = self.add(format!("IFCPRODUCTDEFINITIONSHAPE($,$,({shape}))"));
        let place = self.place(&self.storeys[storey].clone(), [0.0; 3], "$");
        self.add(format!("IFC{kind}('e',$,$,$,$,{place},{body},$,$)"))
    }

    fn boxed(&mut self, kind: &str, storey: usize, least: [f64; 3], most: [f64; 3]) -> String {
        let block = self.block(least, most);
        self.element(kind, storey, &[block])
    }

    fn open(
        &mut self,
        host: &str,
        storey: usize,
        [least, most]: [[f64; 3]; 2],
        filling: Option<&str>,
    ) {
        let opening = self.boxed("OPENINGELEMENT", storey, least, most);
        self.add(format!("IFCRELVOIDSELEMENT('v',$,$,$,{host},{opening})"));
        if let Some(kind) = filling {
            let filling = self.boxed(kind, storey, least, most);
            self.add(format!("IFCRELFILLSELEMENT('f',$,$,$,{opening},{filling})"));
        }
    }

    /// A house of 12 by 8 m, with a door in its west wall and a window down to the floor in the east.
    fn house(mut self, stairs: Stairs) -> Self {
        self.boxed("SLAB", 0, [0.0, 0.0, -0.2], [12.0, 8.0, 0.0]);
        let upper = self.boxed("SLAB", 1, [0.0, 0.0, -0.2], [12.0, 8.0, 0.0]);
        let west = self.boxed("WALLSTANDARDCASE", 0, [0.0; 3], [0.2, 8.0, 2.8]);
        self.open(&west, 0, [[-1.0, 1.0, 0.0], [1.0, 2.0, 2.1]], Some("DOOR"));
        let east = self.mesh([11.8, 0.0, 0.0], [12.0, 8.0, 2.8]);
        let east = self.element("WALL", 0, &[east]);
        self.open(&east, 0, [[11.8, 1.0, 0.0], [12.0, 3.0, 2.1]], Some("WINDOW"));
        let tread = |step: u32| {
            let (along, top) = (0.28 * f64::from(step % 8), 3.0 * f64::from(step + 1) / 16.0);
            let (x, y) = match stairs {
                Stairs::Straight => (4.0 + 0.28 * f64::from(step), 6.8),
                Stairs::Turning if step < 8 => (8.3 + along, 5.6),
                Stairs::Turning => (10.26 - along, 6.8),
            };
            self.block([x, y, top - 0.1], [x + 0.28, y + 1.2, top])
        };
        let treads: Vec<_> = (0..16).map(tread).collect();
        let mut parts = vec![self.element("STAIRFLIGHT", 0, &treads)];
        let well = match stairs {
            Stairs::Straight => [[4.0, 6.8, -0.2], [8.48, 8.0, 0.0]],
            Stairs::Turning => {
                parts.push(self.boxed("SLAB", 0, [10.54, 5.6, 1.4], [11.8, 8.0, 1.5]));
                self.boxed("WALL", 0, [8.3, 5.4, 0.0], [11.8, 5.6, 2.8]);
                [[8.3, 5.6, -0.2], [12.0, 8.0, 0.0]]
            }
        };
        self.open(&upper, 1, well, None);
        let stair = self.add("IFCSTAIR('t',$,$,$,$,$,$,$,$)".into());
        self.add(format!("IFCRELAGGREGATES('a',$,$,$,{stair},({}))", parts.join(",")));
        self
    }

    fn text(&self) -> String {
        format!(
            "ISO-10303-21;\nHEADER;\n/* It's a test; */\nENDSEC;\nDATA;\n{}\nENDSEC;\nEND-ISO-10303-21;\n",
            self.lines.join("\n")
        )
    }
}

pub fn sample() -> String {
    Model::new("$", 1.0).house(Stairs::Turning).text()
}

/// Where a point of the building is on the plan.
fn on_plan((x, y): (f64, f64)) -> (f64, f64) {
    (50.0 - y, x)
}

#[test]
fn a_house_has_the_same_plan_in_any_unit() {
    for (prefix, units) in [("$", 1.0), (".MILLI.", 1000.0)] {
        let made = made("house.ifc", Model::new(prefix, units).house(Stairs::Straight).text());
        let (walls, doorway, apron, well) = (2.0 * 0.2 * 8.0, 0.2, 2.2 * 2.5, 4.48 * 1.2);
        made.has_area(2.0 * 96.0 - walls + doorway + apron - well, 0.01)
            .has("doors", 1.0, 0.0)
            .has("stairs", 1.0, 0.0);
        let storeys = json!([{"name": "Erdgeschoß", "elevation_m": 0.0}, {"name": "Upper", "elevation_m": 3.0}]);
        assert_eq!(made.facts["levels"], storeys);
        let (door, wall, window) = ((0.1, 1.5), (0.1, 2.5), (11.9, 2.0));
        assert_eq!(made.floor_at([door, wall, window].map(on_plan)), [true, false, false]);
        let flight = made.plan().scene().stairs[0].clone();
        let ends = [(4.0, 7.4), (8.48, 7.4)].map(|it| on_plan(it).into());
        assert!(
            flight.from.1.distance(ends[0]) < 0.11
                && flight.to.1.distance(ends[1]) < 0.11
                && flight.width == 1.2,
            "{flight:?}"
        );
    }
}

#[test]
fn people_walk_from_upstairs_out_through_the_door() {
    for stairs in [Stairs::Straight, Stairs::Turning] {
        let made = made("house.ifc", Model::new("$", 1.0).house(stairs).text());
        assert_eq!(
            made.said.contains("stands in for stairs that turn"),
            matches!(stairs, Stairs::Turning),
            "{}",
            made.said
        );
        let (plan, journeys) = (made.plan(), made.walk());
        let is_upstairs =
            |name: &str| plan.zones().any(|(_, zone)| zone.name == name && zone.level == "Upper");
        assert!(
            journeys.iter().any(|it| is_upstairs(it.spawn_area.as_deref().unwrap())),
            "{}",
            made.said
        );
        assert!(journeys.iter().all(|it| it.end_area.as_deref() == Some("Exit 1")));
    }
}

#[test]
fn mapped_curved_and_clipped_bodies_take_up_their_ground() {
    let mut model = Model::new(".CENTI.", 100.0);
    model.boxed("SLAB", 0, [0.0, 0.0, -0.2], [12.0, 8.0, 0.0]);
    // A column of 0.25 m, mapped to twice its size.
    let disc = model.add("IFCCIRCLEPROFILEDEF(.AREA.,$,$,25.)".into());
    let (column, origin, at) = (
        model.extruded(&disc, [0.0; 3], 1.4),
        model.axes([0.0; 3], "$"),
        model.point(&[3.0, 3.0, 0.0]),
    );
    let shape = model.shape(&[column]);
    let map = model.add(format!("IFCREPRESENTATIONMAP({origin},{shape})"));
    let operator = model.add(format!("IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,{at},2.,$)"));
    let mapped = model.add(format!("IFCMAPPEDITEM({map},{operator})"));
    model.element("COLUMN", 0, &[mapped]);
    // Half a disc of 1 m.
    let points = model.add("IFCCARTESIANPOINTLIST2D(((100.,0.),(0.,100.),(-100.,0.)))".into());
    let curve = model
        .add(format!("IFCINDEXEDPOLYCURVE({points},(IFCARCINDEX((1,2,3)),IFCLINEINDEX((3,1))),$)"));
    let profile = model.add(format!("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{curve})"));
    let half = model.extruded(&profile, [9.0, 1.0, 0.0], 2.8);
    model.element("WALL", 0, &[half]);
    // A wall of 4 by 1 m, less all that lies beyond x = 7.
    let (wall, at) = (model.block([4.0, 5.0, 0.0], [8.0, 6.0, 2.8]), model.point(&[7.0, 0.0, 0.0]));
    let east = model.add("IFCDIRECTION((1.,0.,0.))".into());
    let axes = model.add(format!("IFCAXIS2PLACEMENT3D({at},{east},$)"));
    let plane = model.add(format!("IFCPLANE({axes})"));
    let space = model.add(format!("IFCHALFSPACESOLID({plane},.F.)"));
    let clipped = model.add(format!("IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,{wall},{space})"));
    let unknown = model.add("IFCREVOLVEDAREASOLID($,$,$,$)".into());
    model.element("WALL", 0, &[clipped, unknown]);
    model.boxed("WALL", 0, [0.0, 4.0, 2.2], [12.0, 4.2, 2.8]);

    let made = made("hall.ifc", model.text());
    made.has_area(96.0 - 0.75 * std::f64::consts::PI - 3.0, 0.02)
        .says("IFCREVOLVEDAREASOLID")
        .says("the storey `Upper`, which has no floor");
    assert_eq!(
        made.floor_at([(3.4, 3.0), (9.0, 1.8), (9.0, 0.8), (6.9, 5.5), (7.1, 5.5)].map(on_plan)),
        [false, false, true, false, true]
    );
}

#[test]
fn a_faulty_model_is_refused_with_its_place() {
    made("a.ifc", "<ifcXML/>").is_refused("does not begin with `ISO-10303-21`");
    made("a.ifc", &sample()[..2000]).is_refused("the file ends before its last line");
    made("a.ifc", sample().replace("#3= ", "#3 "))
        .is_refused("a.ifc:8:1: error: this is not an entity");
    made("a.ifc", Model::new("$", 1.0).text()).is_refused("the model has no floor");
}
