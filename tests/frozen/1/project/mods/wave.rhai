action("Wave", "Wave for {seconds}")
    .help("Stands and waves.")
    .param("seconds", Number, "How long.").unit("s").range(0, 60).unless_set(0.5)
    .state("done_at", Number)
    .start(|me| { me.done_at = time + me.seconds; })
    .tick(|me| if time < me.done_at { running } else { report("waved"); success });

condition("InAHurry", "Is in a hurry")
    .check(|me| { because(`their speed is ${speed}`); speed > 1.5 });

sense("waiting_at", Number)
    .param("kind", Text, "")
    .read(|kind| objects(kind).reduce(|sum, object| sum + queue_length(object), 0));
