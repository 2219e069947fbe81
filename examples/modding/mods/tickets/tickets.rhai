// A ticket machine: any object that is queued at, puzzled over and paid at.

const MOST_TRIES = 3;

sense("shortest_queue", Number)
    .help("How many are in the shortest queue at objects of a kind.")
    .param("kind", Text, "").vocabulary("kind of object")
    .told("{value} in the shortest queue")
    .read(|kind| {
        let shortest = 1000;
        for object in objects(kind) {
            shortest = min(shortest, queue_length(object));
        }
        shortest
    });

action("BuyTicket", "Buy a ticket at {machine}[, with help from {desk}]")
    .help("Queues, reads the screen and pays. Reports `bought_ticket`, or fails after three refused cards.")
    .param("machine", Object, "The machine.")
    .param("reading", Number, "How long the screen takes without help.").unit("s").range(0, 9).unless_set(9)
    .param("desk", Zone, "If somebody stands here, they help.").unless_set("")
    .state("phase", Text)
    .state("read_by", Number)
    .state("tries", Number)
    .start(|me| {
        me.phase = "queueing";
        queue_at(me.machine)
    })
    .tick(|me| {
        if me.doing == running {
            return running;
        }
        switch me.phase {
            "queueing" if me.doing == failure => failure,
            "queueing" => {
                let is_helped = people_in(me.desk) > 0;
                me.phase = "reading";
                me.read_by = time + if is_helped { 1 } else { me.reading };
                because(if is_helped { "a steward showed them the buttons" } else { "nobody was there to help" });
                report(if is_helped { "helped" } else { "puzzled" }, #{ place: me.machine });
                running
            }
            "reading" if time < me.read_by => running,
            "paying" if me.doing == success => {
                report("bought_ticket", #{ place: me.machine });
                success
            }
            "paying" if me.tries == MOST_TRIES => {
                because(`${me.machine} refused their card ${MOST_TRIES} times`);
                failure
            }
            _ => {
                me.phase = "paying";
                me.tries += 1;
                use_object(me.machine)
            }
        }
    });

decorator("Patiently", "Bear queueing for up to {seconds}")
    .help("Runs its child, and gives up once the person has stood in queues for so long.")
    .param("seconds", Number, "Walking does not count.").unit("s").range(0, 3600).unless_set(60)
    .state("waited", Number)
    .tick(|me| {
        if queueing {
            me.waited += 0.1;
        }
        if me.waited > me.seconds {
            because(`they had queued for ${round(me.waited)} s, and would bear no more`);
            report("gave_up");
            failure
        }
    });
