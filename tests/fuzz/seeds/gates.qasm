gate turn(t) a { U(t / 2, 0, -t) a; }
gate link(t) a, b { turn(t * pi) a; CX a, b; }
