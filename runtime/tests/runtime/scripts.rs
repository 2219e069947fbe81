//! Nodes and senses that are written in Rhai, in the host whose actions keep a log.

use throng_runtime::{Problem, Program, Script, Swap};

use crate::stage::{Agent, Stage, registry, trees};

fn compile(script: &Script, root: &str) -> Result<Program<Stage>, Vec<Problem>> {
    let (mut registry, trees) = (registry(), trees(root));
    let problems = registry.add_scripts([script]);
    if !problems.iter().any(Problem::is_error) {
        Program::compile(&trees[0], &trees, &registry).strict()
    } else {
        Err(problems)
    }
}

fn start(text: &str, root: &str, seed: u64) -> (Agent, Script) {
    let (script, mut agent) = (Script::read("m.rhai", text).unwrap(), Agent::new("Wait", seed));
    agent.program = compile(&script, root).unwrap();
    agent.state = agent.program.new_state(seed);
    (agent, script)
}

#[track_caller]
fn check(text: &str, root: &str, expected: &str) {
    let (mut agent, script) = start(text, root, 1);
    assert_eq!((&*agent.run(8), script.faults()), (expected, Vec::new()), "{text}");
}

fn swap(agent: &mut Agent, text: &str, root: &str) -> String {
    let (new, mut log) =
        (compile(&Script::read("m.rhai", text).unwrap(), root).unwrap(), Vec::new());
    let mut state = vec![u64::MAX; new.state_len()];
    Swap::new(&agent.program, &new).apply(&mut agent.state, &mut state, 0.0, &mut log);
    (agent.program, agent.state) = (new, state);
    log.join(" ")
}

const COUNT: &str = r#"action("Count", "Count to {to}").param("to", Number, "").unless_set(3).state("n", Number)
    .tick(|me| { me.n += 1; say(me.n); if me.n < me.to { running } else { success } })
    .halt(|me| say(-me.n));"#;
const TWICE: &str = r#"decorator("Twice", "Twice").state("runs", Number)
    .start(|me| { say(100); })
    .tick(|me| if time >= 5 { failure })
    .child_ended(|me, result| { me.runs += 1; if me.runs < 2 { running } else { result } })
    .halt(|me| say(-100));"#;

#[test]
fn an_action_keeps_its_state_and_ends_once() {
    check(COUNT, "Sequence(children: [Count, Count(to: 1)])", "1 | 2 | 3 1 Success");
    check(COUNT, "Timeout(seconds: 2, child: Count(to: 9))", "1 | 2 | -2 Failure");
    check(COUNT, "Parallel(children: [Count(to: 2), Count(to: 2)])", "1 1 | 2 2 Success");
}

#[test]
fn an_action_runs_the_hosts_verbs_and_leaves_none_running() {
    let act = |hooks: &str| format!(r#"action("Do", "Do"){hooks};"#);
    let a = r#".start(|me| act("a", #{ ticks: 2, works: false }))"#;
    check(&act(a), "Do", "+a | | a. Failure");
    check(&act(a), "Timeout(seconds: 1, child: Do)", "+a | a! Failure");
    check(&act(&format!("{a}.tick(|me| success)")), "Do", "+a | a! Success");
    check(&act(&format!(r#"{a}.tick(|me| act("b"))"#)), "Do", "+a | a! +b b. Success");
    check(
        &act(&format!("{a}.tick(|me| {{ stop(); say(1); me.doing }})")),
        "Do",
        "+a | a! 1 Failure",
    );
}

#[test]
fn a_decorator_watches_repeats_and_cleans_up() {
    check(TWICE, r#"Twice(child: Act(name: "a", ticks: 1))"#, "100 +a | a. +a | a. Success");
    check(TWICE, r#"Twice(child: Act(name: "a"))"#, "100 +a a. | +a a. Success");
    check(TWICE, r#"Twice(child: Act(name: "a", ticks: 9))"#, "100 +a | | | | | a! Failure");
    check(
        TWICE,
        r#"Timeout(seconds: 1, child: Twice(child: Act(name: "a", ticks: 9)))"#,
        "100 +a | a! -100 Failure",
    );
}

#[test]
fn conditions_and_senses_take_things_texts_and_lists() {
    let text = r#"const LEAST = 2; fn twice(x) { 2 * x }
        sense("wide_doors", [Door]).read(|| doors("wooden").filter(|it| width(it) >= LEAST));
        sense("doubled", Number).param("door", Door, "").read(|door| twice(width(door)));
        condition("Is", "Is {door} {name}").param("door", Door, "").param("name", Text, "").store("out", Text, "")
            .check(|me| { me.out = me.name; me.name.len() == 4 && `${me.door}` == me.name && width("Front") == 1 });"#;
    let root = r#"Sequence(children: [Choose(from: Key("wide_doors"), store: "d"), Say(it: Expr("doubled(d)")),
        Is(door: Key("d"), name: "Back", out: "o"), Check(condition: Expr("o == 'Back'")), Invert(child: Is(door: "Front", name: "Back", out: "o"))])"#;
    check(text, root, "4 Success");
}

#[test]
fn scripts_draw_from_the_agents_own_stream() {
    let text = r#"sense("luck", Number).read(|| random); action("Draw", "Draw").tick(|me| { say(uniform(0, 1)); success });"#;
    let run = |seed| {
        start(text, r#"Sequence(children: [Draw, Say(it: Key("luck")), Draw])"#, seed).0.run(1)
    };
    assert_eq!(run(1), run(1));
    assert_eq!(
        [run(1), run(2)].join(" ").split(' ').collect::<std::collections::HashSet<_>>().len(),
        7
    );
}

#[test]
fn an_edit_of_the_script_keeps_what_still_fits() {
    let mut agent = start(COUNT, "Count(id: 1, to: 9)", 1).0;
    assert_eq!(agent.run(2), "1 | 2 |");
    for (text, swapped, next) in [
        (COUNT.replace("+= 1", "+= 2"), "", "4 |"),
        (COUNT.replace("me.n", "me.k").replace("\"n\"", "\"k\""), "", "1 |"),
        (COUNT.replace(".tick", ".state(\"more\", Bool).tick"), "-1", "1 |"),
        (
            r#"condition("Count", "Count").param("to", Number, "").check(|me| true);"#.to_owned(),
            "-1",
            "Success",
        ),
    ] {
        assert_eq!(
            [swap(&mut agent, &text, "Count(id: 1, to: 9)"), agent.run(1)],
            [swapped, next],
            "{text}"
        );
    }
    let (leaf, wrapped) = (
        r#"Act(id: 1, name: "a", ticks: 9)"#,
        r#"Twice(id: 2, child: Act(id: 1, name: "a", ticks: 9))"#,
    );
    let mut agent = start(TWICE, leaf, 1).0;
    assert_eq!(
        [
            agent.run(1),
            swap(&mut agent, TWICE, wrapped),
            swap(&mut agent, TWICE, wrapped),
            swap(&mut agent, TWICE, leaf)
        ],
        ["+a |", "100", "", "-100"]
    );
}

#[test]
fn a_script_that_goes_wrong_fails_its_node_and_is_told_of_once() {
    for (body, told, runs_again) in [
        ("loop {}", "budget of operations", false),
        ("loop { try { loop {} } catch {} }", "budget of operations", false),
        ("for i in 0..1500 { width(\"Front\"); }", "budget of operations", false),
        ("let s = \"ab\"; loop { s += s; }", "budget of memory", false),
        ("let a = [1]; loop { a = [a, a]; }", "budget of memory", false),
        ("let a = []; loop { a = [a]; }", "budget of operations", false),
        ("say(0.0 / 0.0)", "`say` needs a number", true),
        ("me.time", "write `time` alone", true),
        ("let a = [1, 2]; loop { a[0] = a; a[1] = a; }", "budget of", false),
        ("let a = []; a.pad(2000000000, 0);", "budget of memory", false),
        ("deeper(1)", "too deeply", false),
        ("throw `no ${random}`", "no 0.", true),
        ("1 / 0", "Division by zero", true),
        ("sleep(100)", "there is no function", true),
        ("timestamp()", "there is no function", true),
        ("widht(\"Front\")", "did you mean `width`?", true),
        ("width(3)", "`width` needs a door", true),
        ("width(\"Side\")", "there is no door named `Side`", true),
        ("me.nmae", "did you mean `name`?", true),
        ("me.name = \"a\" + time", "written out whole", true),
        ("me.to = 5", "cannot be set", true),
        ("act(\"a\", #{ tick: 1 })", "no parameter `tick`", true),
        ("success;\n7", "has to end in success, failure or running", true),
    ] {
        let text = format!(
            "fn deeper(n) {{ deeper(n + 1) }}\naction(\"Bad\", \"Bad\").state(\"name\", Text).param(\"to\", Number, \"\").tick(|me| {{ say(1); {body} }});"
        );
        let (mut agent, script) = start(&text, "Bad(to: 1)", 1);
        assert_eq!(
            [agent.run(1), agent.run(1)],
            ["1 Failure", if runs_again { "1 Failure" } else { "Failure" }],
            "{body}"
        );
        let faults: Vec<_> = script.faults().iter().map(Problem::to_string).collect();
        assert!(
            faults.len() == 1 && faults[0].starts_with("m.rhai:2:") && faults[0].contains(told),
            "{body}: {faults:?}"
        );
    }
}

#[test]
fn only_an_action_acts_and_a_sense_only_reads() {
    let text = "condition(\"C\", \"C\").check(|me| act(\"a\"));\nsense(\"s\", Bool).read(|| { say(1); true });";
    let (mut agent, script) =
        start(text, r#"Fallback(children: [C, Check(condition: Key("s"))])"#, 1);
    assert_eq!(agent.run(1), "Failure");
    let faults = script.faults();
    assert!(
        faults[0].message().contains("only an action")
            && faults[1].message() == "a sense can only read",
        "{faults:?}"
    );
}

#[test]
fn a_faulty_declaration_is_refused_with_its_line() {
    let sound = r#"action("A", "A").tick(|me| success)"#;
    for (text, told) in [
        ("loop {}", "budget of operations"),
        ("import \"other\" as o;", "not valid Rhai"),
        ("eval(\"1\");", "not valid Rhai"),
        ("let f = || 1; f.curry(f);", "`.`"),
        ("action(\"A\" \"A\");", "not valid Rhai"),
        ("action(\"A\", \"A\");", "`A` does nothing"),
        ("action(\"A\");", "Its sentence"),
        ("action('Ab', 'Ab');", "double quotes"),
        (&format!("{sound}.param(\"x\", number, \"\")"), "did you mean `Number`?"),
        (&sound.replace("tick", "tik"), "did you mean `tick`?"),
        (&sound.replace("tick", "check"), "an action has start, tick and halt"),
        (&sound.replace("(\"A\"", "(\"A b\""), "cannot be a node type's name"),
        (&sound.replace("(\"A\"", "(\"Wait\""), "the name `Wait` is taken"),
        (&sound.replace("\"A\")", "\"A {x}\")"), "none of its parameters"),
        (&format!("{sound}; {sound}"), "is also declared in m.rhai"),
        (&format!("{sound}.param(\"id\", Number, \"\")"), "cannot be called `id`"),
        (&format!("{sound}.param(\"x\", Dor, \"\")"), "did you mean `Door`?"),
        (&format!("{sound}.param(\"x\", \"Number\", \"\")"), "a type without quotes"),
        (&format!("{sound}.param(\"x\", Number, \"\").range(2, 1)"), "the least number first"),
        (&format!("{sound}.unit(\"m\")"), "belongs after a `param`"),
        ("sense(\"width\", Number).read(|| 1);", "the name `width` is taken"),
    ] {
        let problem = Script::read("m.rhai", &format!("\n{text}")).map_or_else(
            |problem| problem,
            |script| compile(&script, "Wait").err().unwrap().remove(0),
        );
        assert!(
            problem.to_string().starts_with("m.rhai:2:") && problem.to_string().contains(told),
            "{text}: {problem}"
        );
    }
}

#[test]
fn without_scripts_an_agent_is_no_larger() {
    assert_eq!(
        compile(&Script::read("m.rhai", "").unwrap(), "Check(condition: true)")
            .unwrap()
            .state_len(),
        2
    );
}

#[test]
fn a_misspelt_name_is_warned_of_before_it_runs() {
    let text = r#"const LEAST = 2; fn twice(x) { let y = x; for i in 0..2 { y += i; } try { y } catch (e) { e } }
        action("A", "A").param("n", Number, "").tick(|me| { print(max(twice(LEAST), time)); [1].map(twice);
            if widht("Front") > tiem { widht("Back"); } me.n.abs(); success });"#;
    let problems = registry().add_scripts([&Script::read("m.rhai", text).unwrap()]);
    let told: Vec<_> = problems
        .iter()
        .map(|it| (it.is_error(), it.position().map(|at| at.line), it.mend()))
        .collect();
    assert_eq!(
        told,
        [
            (false, Some(3), Some("did you mean `width`?")),
            (false, Some(3), Some("did you mean `time`?"))
        ]
    );
}
