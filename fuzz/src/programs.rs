//! Random programs that end, mostly without a fault, and reach each of the compiler's special cases.

use crate::Dice;

/// Mostly whole, so that they become machine integers.
const INTEGERS: [&str; 5] = ["i", "j", "k", "n", "count"];
const REALS: [&str; 4] = ["x", "y", "z", "A"];
const STRINGS: [&str; 3] = ["s", "t", "name"];
/// Of whatever kind was last assigned.
const CHANGING: [&str; 2] = ["v", "w"];
const TEXTS: [&str; 8] =
    ["\"\"", "\"a\"", "\"b\"", "\"A\"", "\"ab\"", "\"öl\"", "\"round table 1 leg\"", "\"round tabLe 1 leg\""];
const EDGES: [&str; 12] = [
    "2147483647",
    "-2147483647",
    "65536",
    "46341",
    "1E15",
    "4503599627370497.",
    "1E300",
    "0.49999999999999994",
    "-2.5",
    "1E-320",
    "0.",
    "2.9999999",
];
/// Every loop that could run for ever, and every subroutine, burns this.
const BURN: &str = "fuel = fuel + 1 : IF fuel > 400 THEN GOTO \"finish\"";

struct Generator<'d, 'a> {
    random: &'d mut Dice<'a>,
    text: String,
    /// One in so many choices ignores kinds and bounds.
    wildness: usize,
    /// The share of real, string and container statements, which differs between programs so that types do.
    variety: usize,
    subroutines: usize,
    /// The one being written, or 0.
    subroutine: usize,
    labels: usize,
    /// Labels that something jumps forward to and that have no place yet.
    promised: Vec<usize>,
    calls_macro: bool,
}

/// One that calls a macro calls it `helper`.
pub fn program(random: &mut Dice, calls_macro: bool) -> String {
    let mut generator = Generator {
        wildness: [40, 400, 100_000][random.within(0..3)],
        variety: [9, 13, 20, 46, 46][random.within(0..5)],
        subroutines: random.within(1..6),
        random,
        text: String::new(),
        subroutine: 0,
        labels: 1000,
        promised: Vec::new(),
        calls_macro,
    };
    generator.script();
    generator.text
}

impl Generator<'_, '_> {
    fn line(&mut self, line: impl AsRef<str>) {
        self.text += line.as_ref();
        self.text.push('\n');
    }

    fn one_in(&mut self, chances: usize) -> bool {
        self.random.one_in(chances)
    }

    fn is_wild(&mut self) -> bool {
        self.one_in(self.wildness)
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        self.random.pick(choices)
    }

    /// Replaces each `$` and the letter after it with a random piece of that kind.
    fn fill(&mut self, templates: &[&'static str], depth: u32) -> String {
        let mut pieces = self.pick(templates).split('$');
        let mut text = pieces.next().unwrap().to_owned();
        for piece in pieces {
            let kind = piece.as_bytes()[0];
            let kind = if b"irs".contains(&kind) && self.is_wild() { b'a' } else { kind };
            text += &self.piece(kind, depth.saturating_sub(1));
            text += &piece[1..];
        }
        text
    }

    fn piece(&mut self, kind: u8, depth: u32) -> String {
        let is_leaf = depth == 0 || self.one_in(4);
        match kind {
            b'I' => self.pick(&INTEGERS).into(),
            b'R' => self.pick(&REALS).into(),
            b'S' => self.pick(&STRINGS).into(),
            b'V' => self.pick(&CHANGING).into(),
            b'T' => self.pick(&TEXTS).into(),
            b'<' => self.pick(&["=", "<>", "<", "<=", ">", ">="]).into(),
            b'1' => self.random.within(1..5).to_string(),
            b'i' if is_leaf && self.one_in(3) => (self.random.within(0..29) as i32 - 9).to_string(),
            b'i' if is_leaf => self.fill(&["$I", "$I", "$I", "$I", "VARDIM1(list)", "VARDIM2(grid)", "NSP"], 0),
            b'i' => self.fill(
                &[
                    "($i + $i)",
                    "($i - $i)",
                    "($i * $i)",
                    "($i + 1)",
                    "($i MOD $d)",
                    "($i MOD -$1)",
                    "($i MOD 8)",
                    "(-$i)",
                    "ABS($i)",
                    "MIN($i, $i)",
                    "MAX($i, $i, $1)",
                    "($i) ^ 2",
                    "($i MOD 3) ^ $1",
                    "INT($i / $d)",
                    "SGN($r)",
                    "ROUND_INT($r)",
                    "CEIL($r)",
                    "($c)",
                    "list[$x]",
                    "fixed[$x]",
                    "FRA($i)",
                    "VARTYPE($a)",
                ],
                depth,
            ),
            b'r' if is_leaf && self.one_in(12) => self.pick(&EDGES).into(),
            b'r' if is_leaf && self.one_in(3) => format!("{:.2}", self.random.within(0..800) as f64 / 100.0 - 2.0),
            b'r' if is_leaf => self.fill(&["$R", "$R", "$I"], 0),
            b'r' => self.fill(
                &[
                    "($r + $r)",
                    "($r - $r)",
                    "($r * $r)",
                    "($r / $d)",
                    "($r / 4)",
                    "($i / $d)",
                    "(MIN(9E9, MAX(-9E9, $R)) MOD $d)",
                    "(SIN($i) MOD -0.3)",
                    "($r) ^ 2",
                    "ABS($r) ^ 0.7",
                    "SQR(ABS($r))",
                    "SIN($r)",
                    "COS($i)",
                    "TAN($i * 45)",
                    "ATN($r)",
                    "ASN(SIN($i))",
                    "LOG(ABS($r) + 1)",
                    "EXP(COS($r))",
                    "FRA($r)",
                    "(-$r)",
                    "MIN($r, $r)",
                    "MAX($r, $i)",
                    "$i",
                    "grid[$x][$x]",
                    "GLOB_USER_1",
                    "RND(3)",
                    "d.size",
                    "d.points[$x].x",
                ],
                depth,
            ),
            b'd' if self.is_wild() => self.piece(b'r', depth),
            b'd' => self.fill(&["$1", "$1", "0.75", "(ABS($I) + 1)", "($I MOD 3 - 5)"], 0),
            b'x' if self.is_wild() => self.fill(&["MIN(30, $r)", "MIN(30, $i)"], depth),
            b'x' => self
                .fill(&["$1", "$I MOD 4 + 1", "$I MOD 4 + 1", "MAX(1, MIN(4, $i))", "($I MOD 2 + 1) * 4 / 2"], depth),
            b's' if is_leaf => self.fill(&["$S", "$T"], 0),
            b's' => self.fill(
                &[
                    "($s + $T)",
                    "($T + $s)",
                    "STRSUB($T + $s, $1, 20)",
                    "STRTOUPPER($T + $s)",
                    "STR($i MOD 1000, 1, 0)",
                    "STR($r, $1 - 2, $I MOD 2 + 1)",
                    "STR(\"%.2\", $r)",
                    "STRSUB($T + $s, $i MOD 5, $I MOD 3)",
                    "names[$x]",
                    "d.name",
                ],
                depth,
            ),
            b'a' => self.fill(&["$i", "$r", "$T", "$S", "$V", "mixed[$x]"], depth),
            b'c' if is_leaf => self.fill(&["$I $< $i", "$R $< $r", "$I $< $r", "$I MOD 2", "$S $< $T", "$S = $s"], 2),
            b'c' => self.fill(
                &[
                    "$i $< $i",
                    "$r $< $r",
                    "$c AND $c",
                    "$c OR $c",
                    "($c) EXOR ($c)",
                    "NOT($c)",
                    "VARTYPE(v) = 1 AND v $< $r",
                    "VARTYPE(w) = 1 OR w + $T $< $s",
                    "k = 0 OR $r / k > 1",
                    "j >= 1 AND j <= 4 AND fixed[j] $< $i",
                    "NSP > 0 AND VARTYPE(GET(1)) = 1",
                    "VARTYPE(v) = VARTYPE(w) AND v $< w",
                    "HASKEY(d.points[$x].y)",
                ],
                depth,
            ),
            _ => unreachable!("no piece ${}", kind as char),
        }
    }

    fn simple(&mut self) -> String {
        const STATEMENTS: [&str; 49] = [
            "$I = $i",
            "$I = $i MOD 100",
            "count = count + 1",
            "$I = $I - $1",
            "list[$x] = $i MOD 50",
            "fixed[$x] = $i",
            "PRINT $i",
            "PRINT $I, $I",
            "n = n * 3 + $1",
            "$R = $r",
            "x = x + 0.5",
            "PRINT $r",
            "grid[$x][$x] = $r",
            "$S = STRSUB($T + $s, 1, 30)",
            "s = s + $T",
            "$V = $a",
            "PRINT $V, $s",
            "PUT $i, $r",
            "IF NSP THEN $V = GET(1)",
            "IF VARTYPE(v) = VARTYPE(w) THEN PRINT v + w",
            "mixed[$x] = $a",
            "names[$x] = $T + $S",
            "GLOB_USER_1 = $r",
            "d.points[$x].x = $r",
            "d.name = $T + $S",
            "d.counts[$x] = $I",
            "d.counts[$x] = d.counts[$x] + 1",
            "PRINT d.counts[$x], REMOVEKEY(e.size), HASKEY(e.size)",
            "d.any[$x] = list[$x] + grid[$x][$x] : e.size = $a",
            "list[VARDIM1(list) MOD 40 + 1] = $I",
            "PUT USE(MIN(NSP, 3)), fixed, $a",
            "grid[$I MOD 6 + 1] = list",
            "PRINT SPLIT(\"3 x\", \"%n %s\", $V, $V), GET(MIN(NSP, 9))",
            "e = d : d.size = $r : d.points = e.points",
            "s = STRSUB($S + $T + $s + $T, 1, 30)",
            "n = $I MOD 7 + 1 : FOR m = 1 TO $1 + 3 : x = x + grid[n][m] - grid[m][n] * grid[2][m] : NEXT m",
            "n = $1 : WHILE 2 * n < 40 DO : n = 2 * n + (list[n] > 1) : list[n] = $i : ENDWHILE",
            "FOR m = 1 TO 3 : s = STRSUB(s + s + s + s, m, 230) + $T + \"é-\" + STR(m, 1, 0) : n = STRSTR(s, $T) + STRLEN(s) : NEXT m",
            "t = \"<\" + $S + unset + STRSUB($S + $T + unset, 1, 3) : t = STRSUB(t, 1, 9)",
            "FOR m = 1 TO 4 : d.points[m].y = d.points[m].x + $r : d.points[m].x = d.points[m].y / 2 : NEXT m",
            "FOR m = 1 TO $1 : x = d.points[m].x : d.points[m + $1].x = x : d.points[m].X = d.points[m].x + 1 : NEXT m",
            "FOR m = 1 TO 4 : d.points[m].x = m : d.points[m].a = 1 : d.points[m].b = $a : d.points[m].c = 3 : d.points[m].e = d.points[m].x : NEXT m",
            "FOR m = 1 TO 3 : e.box.w = m : e.box.h = e.box.w : e.BOX = $i : n = REMOVEKEY(e.box) : NEXT m",
            "FOR m = 1 TO 3 : y = d.counts[m] : d.counts[VARDIM1(d.counts) MOD 30 + 1] = m : y = y + d.counts[$x] : NEXT m",
            "FOR m = 1 TO 3 : z = d.points[m].x + d.points[m].x : e = d : d = e : d.points[m].x = z + d.points[1].x : NEXT m",
            "FOR m = 1 TO 3 : n = d.counts[m] : d.counts = fixed : fixed[m] = m : k = d.counts[m] + n MOD 9 : NEXT m",
            "FOR m = 1 TO $1 * 9 : list[m] = list[$x] MOD 9 + m : grid[m MOD 7 + 1][m] = list[m] + grid[$x][$x] : NEXT m",
            "FOR m = 9 TO 1 STEP -2 : x = fixed[$x] * y : fixed[$x] = m : mixed[m] = x : y = x / 3 : NEXT m",
            "FOR m = 1 TO 3 : x = list[m] : list = fixed : list[m + 5] = x MOD 5 : NEXT m",
        ];
        if self.calls_macro && self.one_in(40) {
            return self.fill(
                &["CALL \"m\" PARAMETERS A = $r, i = $i, v = $a RETURNED_PARAMETERS $V, $V", "CALL \"m\" $r", "FOR m = 1 TO 3 : CALL \"m\" PARAMETERS x = x, s = name, v = v, w = $T, n = 2 RETURNED_PARAMETERS $V : NEXT m"],
                3,
            );
        }
        let depth = self.random.within(2..5) as u32;
        self.fill(&STATEMENTS[..self.variety], depth)
    }

    fn block(&mut self, nesting: u32) {
        for _ in 0..self.random.within(1..6) {
            self.statement(nesting);
        }
    }

    fn wrapped(&mut self, head: &[&'static str], burns: bool, tail: &str, nesting: u32) {
        let head = self.fill(head, 3);
        self.line(head);
        if burns {
            self.line(BURN);
        }
        self.block(nesting + 1);
        self.line(tail);
    }

    fn statement(&mut self, nesting: u32) {
        match if nesting < 3 { self.random.within(0..24) } else { self.random.within(6..24) } {
            0 => self.wrapped(&["IF $c THEN"], false, "ENDIF", nesting),
            1 => {
                self.wrapped(&["IF $c THEN"], false, "ELSE", nesting);
                self.block(nesting + 1);
                self.line("ENDIF");
            }
            2 | 3 => {
                let counter = self.pick(&["i", "j", "k", "x"]);
                let range =
                    ["1 TO $1", "0 TO $i MOD 5", "4 TO 1 STEP -1", "0 TO 0.3 STEP 0.1", "$i TO $i STEP $d", "1 TO $r"];
                let head = format!("FOR {counter} = {}", self.fill(&range, 2));
                self.line(head);
                self.wrapped(&[""], true, &format!("NEXT {counter}"), nesting);
            }
            4 => self.wrapped(&["WHILE $c DO", "WHILE n < 20 DO : n = n + $1"], true, "ENDWHILE", nesting),
            5 if self.one_in(2) => self.wrapped(&["REPEAT"], true, "k = k + 2 : UNTIL k > 7", nesting),
            5 => {
                self.labels += 1;
                let label = self.labels;
                self.line(format!("{label}:"));
                let condition = self.piece(b'c', 2);
                self.wrapped(&[""], true, &format!("IF {condition} AND fuel MOD 3 THEN {label}"), nesting);
            }
            6..=8 => self.gosub(),
            9 if self.one_in(2) => {
                self.labels += 1;
                self.promised.push(self.labels);
                let (condition, offset) = (self.piece(b'c', 2), if self.one_in(8) { " + 0" } else { "" });
                self.line(format!("IF {condition} GOTO {}{offset}", self.labels));
            }
            10 if let Some(label) = self.promised.pop() => self.line(format!("{label}:")),
            11 if self.subroutine > 0 && self.one_in(3) => {
                let exit = self.fill(&["IF $c THEN RETURN"], 2);
                self.line(exit);
            }
            12 if self.variety > 15 && self.one_in(4) => self.state_machine(),
            // Enough code to put what follows in another segment.
            12 if self.one_in(150) => (0..self.random.within(150..900)).for_each(|_| self.line("y = y + i / 8")),
            _ => {
                let statement = self.simple();
                self.line(statement);
            }
        }
    }

    /// Each state computes the next, and the fourth is the way out.
    fn state_machine(&mut self) {
        let first = self.labels + 1;
        self.labels += 4;
        for state in first..first + 3 {
            let (statement, step) = (self.simple(), self.piece(b'I', 0));
            self.line(format!("{state}:\n{BURN}\n{statement}\nGOTO {first} + ({step} + fuel) MOD 4"));
        }
        self.line(format!("{}:", first + 3));
    }

    fn gosub(&mut self) {
        let (callee, count) = (self.random.within(1..self.subroutines + 1), self.subroutines);
        let call = match self.random.within(0..12) {
            0 if self.variety > 15 => format!("GOSUB 10 * ({} MOD {count} + 1)", self.piece(b'I', 0)),
            1 if self.variety > 15 => format!("GOSUB \"part \" + STR({} MOD {count} + 1, 1, 0)", self.piece(b'I', 0)),
            3 if self.variety > 15 => format!("t = \"part {callee}\" : GOSUB t"),
            2 => format!("GOSUB \"part {callee}\""),
            _ => format!("GOSUB {callee}0"),
        };
        if callee > self.subroutine && !call.contains("MOD") || self.is_wild() {
            self.line(call);
        } else {
            self.line(format!("depth = depth + 1\nIF depth < 4 THEN {call}\ndepth = depth - 1"));
        }
    }

    fn keep_promises(&mut self) {
        while let Some(label) = self.promised.pop() {
            self.line(format!("{label}:"));
        }
    }

    fn script(&mut self) {
        self.line("DIM list[], fixed[4], grid[][], names[4], mixed[] : DICT d, e");
        self.line("d.size = 2 : d.name = \"n\" : list[4] = 3 : grid[4][4] = 0.5 : mixed[4] = 1");
        self.line("FOR k = 1 TO 4 : names[k] = \"a\" : d.points[k].x = k : d.counts[k] = 7 : NEXT k");
        for _ in 0..self.random.within(0..6) {
            let start = self.fill(&["$I = $1", "$R = 0", "$R = 1.5", "$S = $T", "$V = $T"], 0);
            self.line(start);
        }
        (0..3).for_each(|_| self.block(0));
        self.keep_promises();
        self.line("\"finish\":");
        // What is not printed is dead, which changes what the code keeps in registers.
        let names =
            INTEGERS.iter().chain(&REALS).chain(&STRINGS).chain(&CHANGING).chain(&["list", "grid", "mixed", "d"]);
        let shown: Vec<_> = names.copied().filter(|_| !self.one_in(3)).collect();
        self.line(format!("PRINT NSP, {}", [&shown[..], &["fuel"]].concat().join(", ")));
        self.line("END v, x");
        for subroutine in 1..=self.subroutines {
            self.subroutine = subroutine;
            self.line(format!("{subroutine}0:\n\"part {subroutine}\":"));
            // One that jumps nowhere can be inlined.
            if self.one_in(2) {
                (0..self.random.within(1..4))
                    .map(|_| self.simple())
                    .collect::<Vec<_>>()
                    .iter()
                    .for_each(|line| self.line(line));
            } else {
                self.line(BURN);
                self.block(1);
                self.keep_promises();
            }
            if subroutine == self.subroutines || !self.one_in(5) {
                self.line("RETURN");
            }
        }
    }
}
