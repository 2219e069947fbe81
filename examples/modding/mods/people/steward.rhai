condition("HelpIsNeeded", "Somebody is at a {kind}")
    .help("Succeeds if anybody queues at an object of a kind, or is on their way to one.")
    .param("kind", Text, "The kind of object.").vocabulary("kind of object")
    .check(|me| {
        for object in objects(me.kind) {
            if queue_length(object) + coming_to(object) > 0 {
                because(`somebody needed ${object}`);
                return true;
            }
        }
        because("nobody needed help");
        false
    });
