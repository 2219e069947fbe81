action("Sightsee", "Look at one of the {kind} zones")
    .help("Strolls to a zone of a kind, drawn at random, and gazes for a while.")
    .param("kind", Text, "The kind of zone.").vocabulary("kind of zone").unless_set("sight")
    .state("done_at", Number)
    .start(|me| {
        let sights = zones(me.kind);
        if sights.is_empty() {
            because("there was nothing to see");
            return failure;
        }
        let sight = sights[floor(random * sights.len()).to_int()];
        because(`${sight} caught their eye`);
        walk_to(pick_spot(sight), #{ speed: 0.6 * speed, settle: true })
    })
    .tick(|me| {
        if me.doing != success {
            return me.doing;
        }
        if me.done_at == 0 {
            me.done_at = time + uniform(5, 15);
        }
        if time < me.done_at { running } else { report("looked"); success }
    });
