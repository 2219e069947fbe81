// Saving this file changes the node in the palette and in the running crowd.
// The manual's page on modding has the rest: conditions, decorators, senses and walking.
action(NAME, WORDS)
    .help("Stands still for a while, then succeeds.")
    .param("seconds", Number, "How long.").unit("s").range(0, 600).unless_set(3)
    // Each person has their own.
    .state("done_at", Number)
    .start(|me| {
        me.done_at = time + me.seconds;
    })
    .tick(|me| {
        because(`they meant to stand here until ${me.done_at} s`);
        if time < me.done_at { running } else { success }
    });
