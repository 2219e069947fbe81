//! Building models, written here entity by entity.

/// Its methods take metres, and give the new entity's id.
pub struct Model {
    lines: Vec<String>,
    /// Its units in a metre.
    units: f64,
    /// The placement of each storey.
    storeys: Vec<String>,
    building: String,
}

#[derive(Clone, Copy)]
pub enum Stairs {
    Straight,
    /// Two flights side by side, with a landing.
    Turning,
}

impl Model {
    /// The site is turned by a quarter and moved, and the building stands 100 m up on it.
    pub fn new(prefix: &str, units: f64) -> Self {
        let mut model =
            Self { lines: Vec::new(), units, storeys: Vec::new(), building: String::new() };
        let unit = model.add(format!("IFCSIUNIT(*,.LENGTHUNIT.,{prefix},.METRE.)"));
        let all = model.add(format!("IFCUNITASSIGNMENT(({unit}))"));
        model.add(format!("IFCPROJECT('p',$,'A; ''house''',$,$,$,$,$,{all})"));
        let north = model.add("IFCDIRECTION((0.,1.,0.))".into());
        let site = model.place("$", [50.0, 0.0, 0.0], &north);
        model.building = model.place(&site, [0.0, 0.0, 100.0], "$");
        model.storey(r"Erdgescho\X2\00DF\X0\", 0.0);
        model.storey("Upper", 3.0);
        model
    }

    /// Gives its index.
    pub fn storey(&mut self, name: &str, height: f64) -> usize {
        let place = self.place(&self.building.clone(), [0.0, 0.0, height], "$");
        self.add(format!(
            "IFCBUILDINGSTOREY('s',$,'{name}',$,$,{place},$,$,.ELEMENT.,{:?})",
            height * self.units
        ));
        self.storeys.push(place);
        self.storeys.len() - 1
    }

    pub fn add(&mut self, entity: String) -> String {
        self.lines.push(format!("#{}= {entity};", self.lines.len() + 1));
        format!("#{}", self.lines.len())
    }

    fn numbers(&self, metres: &[f64]) -> String {
        metres.iter().map(|it| format!("{:?}", it * self.units)).collect::<Vec<_>>().join(",")
    }

    pub fn point(&mut self, at: &[f64]) -> String {
        self.add(format!("IFCCARTESIANPOINT(({}))", self.numbers(at)))
    }

    pub fn axes(&mut self, at: [f64; 3], x: &str) -> String {
        let point = self.point(&at);
        self.add(format!("IFCAXIS2PLACEMENT3D({point},$,{x})"))
    }

    fn place(&mut self, within: &str, at: [f64; 3], x: &str) -> String {
        let axes = self.axes(at, x);
        self.add(format!("IFCLOCALPLACEMENT({within},{axes})"))
    }

    pub fn extruded(&mut self, profile: &str, at: [f64; 3], height: f64) -> String {
        let (axes, up) = (self.axes(at, "$"), self.add("IFCDIRECTION((0.,0.,1.))".into()));
        self.add(format!("IFCEXTRUDEDAREASOLID({profile},{axes},{up},{})", self.numbers(&[height])))
    }

    pub fn block(&mut self, [x, y, z]: [f64; 3], [east, north, top]: [f64; 3]) -> String {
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

    pub fn shape(&mut self, items: &[String]) -> String {
        self.add(format!("IFCSHAPEREPRESENTATION($,'Body','SweptSolid',({}))", items.join(",")))
    }

    pub fn element(&mut self, kind: &str, storey: usize, items: &[String]) -> String {
        let shape = self.shape(items);
        let body = self.add(format!("IFCPRODUCTDEFINITIONSHAPE($,$,({shape}))"));
        let place = self.place(&self.storeys[storey].clone(), [0.0; 3], "$");
        self.add(format!("IFC{kind}('e',$,$,$,$,{place},{body},$,$)"))
    }

    pub fn boxed(&mut self, kind: &str, storey: usize, least: [f64; 3], most: [f64; 3]) -> String {
        let block = self.block(least, most);
        self.element(kind, storey, &[block])
    }

    pub fn open(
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
    pub fn house(mut self, stairs: Stairs) -> Self {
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

    /// A block of 10 by 8 m from `x` eastwards, with its door on the storey `ground`. Its stairs turn,
    /// and each of their flights is an element of its own, with no landing.
    pub fn block_of_flats(&mut self, x: f64, storeys: &[usize], ground: usize) {
        for storey in storeys.iter().copied() {
            let slab = self.boxed("SLAB", storey, [x, 0.0, -0.2], [x + 10.0, 8.0, 0.0]);
            let south = self.boxed("WALL", storey, [x, 0.0, 0.0], [x + 10.0, 0.2, 2.8]);
            self.boxed("WALL", storey, [x, 7.8, 0.0], [x + 10.0, 8.0, 2.8]);
            for x in [x, x + 9.8] {
                self.boxed("WALL", storey, [x, 0.0, 0.0], [x + 0.2, 8.0, 2.8]);
            }
            if storey == ground {
                self.open(&south, storey, [[x + 1.0, 0.0, 0.0], [x + 2.0, 0.2, 2.1]], Some("DOOR"));
            }
            if storey != storeys[0] {
                self.open(&slab, storey, [[x + 6.0, 5.4, -0.2], [x + 9.8, 7.8, 0.0]], None);
            }
            for flight in [0..8, 8..16].into_iter().filter(|_| storeys.last() != Some(&storey)) {
                let tread = |step: u32| {
                    let (along, top) =
                        (0.3 * f64::from(step % 8), 3.0 * f64::from(step + 1) / 16.0);
                    let (x, y) =
                        if step < 8 { (x + 6.0 + along, 5.4) } else { (x + 8.1 - along, 6.6) };
                    self.block([x, y, top - 0.1], [x + 0.3, y + 1.2, top])
                };
                let treads: Vec<_> = flight.map(tread).collect();
                self.element("STAIRFLIGHT", storey, &treads);
            }
        }
    }

    pub fn text(&self) -> String {
        format!(
            "ISO-10303-21;\nHEADER;\n/* It's a test; */\nENDSEC;\nDATA;\n{}\nENDSEC;\nEND-ISO-10303-21;\n",
            self.lines.join("\n")
        )
    }
}
