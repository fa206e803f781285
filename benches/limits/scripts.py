"""Scripts that strain the engine, each as a function of a size."""

from collections.abc import Callable

Script = Callable[[int], str]


def lines(n: int, line: str) -> str:
    """With `#` for the number of each, from 1, and `@` for the next."""
    return "".join(line.replace("#", str(i)).replace("@", str(i + 1)) + "\n" for i in range(1, n + 1))


def loop(body: str, before: str = "", after: str = "") -> Script:
    return lambda n: f"{before}\nFOR i = 1 TO {n}\n{body}\nNEXT i\n{after}"


def polygon(command: str) -> Script:
    corner = "r = 100 + SIN(3600 * i / n) : PUT r * COS(360 * i / n), r * SIN(360 * i / n), 15"
    return lambda n: loop(corner, f"n = {n}", command)(n)


def chain(operation: str) -> Script:
    tool = "GROUP STR(i, 1, 0) : ADD i, 0.5, 0.5 : BLOCK 0.5, 1, 1 : DEL 1 : ENDGROUP"
    step = f"{tool}\ng = {operation}(g, STR(i, 1, 0))"
    start = 'GROUP "a" : BLOCK {}, 1, 1 : ENDGROUP : g = ADDGROUP("a", "a")'
    return lambda n: loop(step, start.format(n + 2), "PLACEGROUP g")(n)


HATCH = 'DEFINE FILL "h" 0, 0, 0, 0, 0, 0, 0, 0, 0.1, 45, 1, 1, 0, 0, 0, 0 : FILL "h"'

# The text grows with the size. Each has the size that a large real part might reach.
LONG: dict[str, tuple[Script, int]] = {
    "statements": (lambda n: lines(n, "x = x + SIN(#)"), 10_000),
    "variables": (lambda n: lines(n, "v@ = v# + 1"), 10_000),
    "sum": (lambda n: "PRINT x" + " + x" * n, 10_000),
    "conditions": (lambda n: "PRINT x" + " OR x / 2" * n, 10_000),
    "arguments": (lambda n: "PUT x" + ", x" * n, 10_000),
    "joined strings": (lambda n: 's = "a" : FOR i = 1 TO 2 : t = s' + " + s" * n + " : NEXT i", 10_000),
    "branches": (lambda n: lines(n, "IF x < # THEN x = x + 1 ELSE y = #"), 3000),
    "loops": (lambda n: lines(n, "FOR i = 1 TO 2 : x = x + # : NEXT i"), 300),
    "subroutines": (lambda n: lines(n, "GOSUB #") + "END\n" + lines(n, "#: v# = v# + 1 : RETURN"), 1000),
    "backward jumps": (lambda n: f"GOTO {n + 1}\n1: END\n" + lines(n, "@: v# = v@ + 1 : GOTO #"), 1000),
    "arrays": (lambda n: lines(n, "DIM a#[] : a#[1] = #"), 1000),
    "keys": (lambda n: "DICT d\n" + lines(n, "d.k# = #"), 1000),
    "faults": (lambda n: lines(n, "GOTO # : x = ) #"), 10_000),
    "unset names": (lambda n: lines(n, "PRINT name#"), 1000),
}

# The work grows with the size.
BUSY: dict[str, tuple[Script, int]] = {
    "array": (loop("a[i] = i", "DIM a[]"), 1_000_000),
    "grid": (loop("a[i][8] = i", "DIM a[][]"), 100_000),
    "buffer": (loop("PUT i, i"), 1_000_000),
    "string": (loop('s = s + "ab"', 's = ""'), 1_000_000),
    "strings": (loop("a[i] = STR(i, 8, 2)", "DIM a[]"), 100_000),
    "dictionaries": (loop("d.p[i].x = i", "DICT d"), 100_000),
    "prints": (loop('PRINT i, "a"'), 100_000),
    "transformations": (loop("ADDX 1"), 100_000),
    "blocks": (loop("ADDX 2 : BLOCK 1, 1, i"), 10_000),
    "cut blocks": (loop("CUTPLANE 1, 1, i + 1 : BLOCK 1, 1, i : CUTEND"), 3000),
    "open cuts": (loop("CUTPLANE 1, 1, i", "", "BLOCK 1, 1, 1"), 1000),
    "differences": (chain("SUBGROUP"), 100),
    "unions": (chain("ADDGROUP"), 100),
    "materials": (loop("DEFINE MATERIAL STR(i, 1, 0) 2, 1, 1, 1 : MATERIAL STR(i, 1, 0) : BLOCK 1, 1, 1"), 3000),
    "vertices": (loop("VERT i, 0, 0 : VERT i, 1, 0 : EDGE 2 * i - 1, 2 * i, -1, -1, 0", "", "BODY 0"), 30_000),
    "resolution": (lambda n: f"RESOL {n} : CYLIND 1, 1", 10_000),
    "prism": (polygon("PRISM_ n, 1, GET(NSP)"), 10_000),
    "text": (loop('s = s + "word "', 's = ""', "TEXT 0.1, 0, s"), 3000),
    "2D lines": (loop("LINE2 0, 0, i, 1"), 100_000),
    "2D hatches": (loop("POLY2 3, 7, i, 0, i + 1, 0, i, 1", HATCH), 10_000),
    "2D polygon": (polygon(f"{HATCH}\nPOLY2_ n, 7, GET(NSP)"), 30_000),
    "2D stacked plates": (loop("ADDZ 2 : MATERIAL i : BLOCK 1, 1, 1", "", "PROJECT2 3, 270, 3"), 1000),
    "2D fan": (polygon("PRISM_ n, 1, GET(NSP) : PROJECT2 7, 300, 3"), 1000),
}
