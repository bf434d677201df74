"""Valid, terminating Fortran CEP programs that aim at what the optimiser assumes.

Every subscript stays in bounds: DO variables run from 1 to at most 24, and other subscripts are reduced first.
"""

from hypothesis import strategies

SIZE = 60
COUNTERS = ("I", "J", "K")
STORAGE = (
    f"#DIMENSION A({SIZE}),E(24,6),KA({SIZE}),KB({SIZE}),W:WA(26)",
    f"#DIMENSION C({SIZE}),KC({SIZE}),KE(30)",
    "#COMMON C,KC,NC,XC,MC",
    "#EQUIVALENCE (KB(11),KE),(KA(3),NE),(A(2),XE)",
)
CONSTANTS = {
    "J": ("0", "1", "2", "3", "4", "5", "7", "8", "10", "24", "64", "109", "4096", "32767", "32768", "99999"),
    "V": ("0.", "1.", "2.", ".5", ".25", "3.", ".1", "1.5", "8.", "7.25", "1024.", "1.E-3", "123.456"),
    "W": ("0.", "1.", "2.", ".5", "3.", ".1", "1.E-20", "3.141592653589793"),
    "S": (".5", ".25", ".1", ".0009765625", ".3333333333", ".7"),
    "D": (".5", ".25", ".1", ".12345678901234567891", ".7"),
    "B": ("0", "1", "77", "400000000000", "777777777777", "525252525252"),
}
EXTREMES = {
    "J": ("(2**34)", "(-2**34-2**34)", "(2**34-1+2**34)", "(2**27)", "(2**27+1)"),
    "V": ("1.E38", "2.E-39", "3.E-38", "134217727."),
    "W": ("1.E4000", "1.E-4930"),
    "S": ("(-1.)", ".9999999999"),
    "D": ("(-1.)", ".99999999999999999999"),
    "B": ("1",),
}
SCALARS = {"V": ("X", "Y", "Z", "XC", "XE"), "J": ("L", "M", "N", "NC", "NE"), "W": ("WX", "WY")}
SCALARS |= {"S": ("SX", "SY"), "D": ("DX", "DY"), "B": ("BX", "BY")}
ARRAYS = {"V": ("A", "C"), "J": ("KA", "KB", "KC")}


def programs():
    return strategies.randoms(use_true_random=True).map(program)


def program(random):
    tests_overflow, subprograms, lines = random.random() < 0.15, [], []
    for number in range(random.choice((0, 1, 2, 3))):
        name = random.choice(("SUB", "FUN", "NUM")) + str(number)
        lines += _Unit(random, name, list(subprograms), tests_overflow).write()
        subprograms.append(name)
    lines += _Unit(random, None, subprograms, tests_overflow).write()
    return "".join(_portions(line) for line in lines)


def _portions(line):
    return "#\n#".join(line[at : at + 55] for at in range(0, len(line), 55)) + "\n"


class _Unit:
    """A subprogram takes (P, KP, PX, NP, NR): two arrays, two scalars that it may change, and a limit."""

    def __init__(self, random, name, callees, tests_overflow):
        self.random, self.name, self.callees, self.tests_overflow = random, name, callees, tests_overflow
        self.pick, self.lines, self.label = random.choice, [], 100
        self.counters, self.exits, self.calls = [], [], 3
        self.scalars = {**SCALARS, "V": (*SCALARS["V"], "PX"), "J": (*SCALARS["J"], "NP")} if name else SCALARS
        self.arrays = {"V": ("P", "P", *ARRAYS["V"]), "J": ("KP", "KP", *ARRAYS["J"])} if name else ARRAYS
        self.has_functions = False
        self.passed = self.pick(("A", "C")), self.pick(ARRAYS["J"])

    def chance(self, odds):
        return self.random.random() < odds

    def add(self, text, mode=""):
        self.lines.append(f"{mode.strip('JV')}#{text}")

    def new_label(self):
        self.label += 1
        return self.label

    def place_label(self, label):
        self.lines.append(f"{label}#CONTINUE")

    def write(self):
        if self.name:
            self.add(f"{'SUBROUTINE' if self.name[0] == 'S' else 'FUNCTION'} {self.name}(P,KP,PX,NP,NR)")
            self.add(f"DIMENSION P({SIZE}),KP({SIZE})")
        self.lines += STORAGE
        if not self.name and self.chance(0.1):
            self.add(f"DIMENSION ROOM({self.random.randint(4000, 5800)})")  # A nearly full store.
        self.add(f"ONEF(U,MU)={self.pick(('U*U-MU', 'U/2.+X', '(U+XC)*(U+XC)', 'MU+N'))}")
        self.add(f"XTWOF(MU,NU)={self.pick(('MU*3-NU', 'MU/4+M', 'XMODF(MU,7)*NU'))}")
        self.has_functions = True
        if not self.name:
            self.fill()
        self.block(self.random.randint(2, 5 if self.name else 9))
        if self.name and self.name[0] != "S":
            self.add(f"{self.name}={self.expression('J' if self.name[0] == 'N' else 'V', 2)}")
        if not self.name:
            for callee in self.callees:
                self.add(f"{'CALL ' if callee[0] == 'S' else 'Z=Z+'}{callee}({self.arguments()})")
            self.report()
        self.lines += ["1#FORMAT(7O13)", "2#FORMAT(I13,E17.8,F14.5)", "3#FORMAT(E27.17,F24.20)", "#END"]
        return self.lines

    def fill(self):
        self.add(f"DO 9 I=1,{SIZE}")
        for array in ("A", "C"):
            self.add(f"{array}(I)=(I-{self.pick(CONSTANTS['J'][:9])})/{self.pick(('7.', '4.', '3.'))}")
        for array in ARRAYS["J"]:
            self.add(f"{array}(I)=I*{self.pick(CONSTANTS['J'][1:9])}-{self.pick(CONSTANTS['J'][:12])}")
        self.place_label(9)
        for mode, names in SCALARS.items():
            for name in names[:3]:
                self.add(f"{name}={self.pick(('', '-'))}{self.pick(CONSTANTS[mode][1:])}", mode)

    def report(self):
        """Arrays are summed as words, which is quicker than printing them."""
        self.add(f"DO 8 I=1,{SIZE}")
        self.add("MC=MC*3+KA(I)+KB(I)*5-KC(I)")
        for element in ("A(I)", "C(I)", "E(I)", "E(I+60)"):
            self.add(f"L1=B:{element}")
            self.add("MC=MC*3+L1")
        self.place_label(8)
        self.add("PRINT 1,MC,L,M,N,NC,X,Y,Z,XC,B:BX,BY,S:SX,SY")
        self.add("PRINT 3,W:WX,D:DX,W:WY,D:DY,W:WA(1)")

    def block(self, length):
        for _ in range(length):
            kinds = [self.assignment] * 6 + [self.branch, self.call, self.call, self.oddity, self.swap, self.alias]
            self.pick(kinds + [self.loop] * 4 * (len(self.counters) < 2))()

    def assignment(self):
        mode = self.pick("JJJJJVVVVVWSDB")
        target, value = self.place(mode), self.expression(mode, self.pick((0, 1, 1, 2, 3)))
        if mode in "JV" and self.chance(0.35):
            value = f"{target}{self.pick('+-')}({value})"
        elif mode in "VW" and self.chance(0.15):
            source = self.pick("JVWSD")
            value = f"{source.replace('J', 'V')}:{self.expression(source, 1)}"
        elif mode in "JSD" and self.chance(0.1):
            source = self.pick("VW" if mode == "J" else "VWSD")
            value = f"{source}:{self.expression(source, 1)}"
        self.add(f"{target}={value}", mode)
        if mode in "JV" and self.chance(0.4):
            self.observe(target, mode)

    def observe(self, value, mode):
        """Fold a value into the checksum before anything can overwrite it."""
        self.add(f"L1={value}" if mode == "J" else f"L1=B:{value}")
        self.add("MC=MC*3+L1")

    def alias(self):
        """Use a value on both sides of a store in what may be the same word."""
        names = ["NC", "NE", "KA(3)", "KB(13)", "KE(3)", "KC(3)"] + ["NP", "NP", "NP", "KP(3)"] * bool(self.name)
        read, written = self.pick(names[-4:] if self.name else names), self.pick(names)
        self.add(f"L={read}*5")
        self.add(f"{written}={written}-{self.pick('379')}")
        self.observe(f"{read}*5/{self.pick('248')}+L", "J")

    def swap(self):
        mode = self.pick("JV")
        spare, one, other = self.pick(SCALARS[mode]), self.place(mode), self.place(mode)
        for target, value in ((spare, one), (one, other), (other, spare)):
            self.add(f"{target}={value}")

    def loop(self):
        counter, end, out = (
            self.pick([c for c in COUNTERS if c not in self.counters]),
            self.new_label(),
            self.new_label(),
        )
        bounds = []
        for name, constants in (("KS", (1, 1, 1, 2, 5)), ("KL", (1, 4, 6, 20, 23, 24, 24)), ("KT", (1, 1, 1, 2, 3))):
            choices = [str(self.pick(constants))] * 3 + self.counters + ["NR"] * bool(self.name)
            bounds.append(self.pick(choices))
            if self.chance(0.25):
                bounds[-1] = f"{name}{len(self.counters)}"
                self.add(f"{bounds[-1]}={self.reduced(24 if name == 'KL' else 4)}")
        self.add(f"DO {end} {counter}={','.join(bounds)}")
        self.counters.append(counter)
        self.exits += [end, out]
        if self.chance(0.4):
            mode = self.pick("JV")
            self.add(f"{self.place(mode)}={self.place(mode)}{self.pick('+-')}({self.expression(mode, 1)})")
        else:
            self.block(self.random.randint(1, 3))
        if bounds[1].startswith("KL") and self.chance(0.3):
            self.add(f"{bounds[1]}=1")
        self.counters.pop()
        del self.exits[-2:]
        self.place_label(end)
        self.place_label(out)
        if self.chance(0.25):
            self.add(f"M=M+{counter}")

    def branch(self):
        labels = [self.new_label() for _ in range(3)]
        ways = ",".join(str(self.pick(labels * 2 + self.exits)) for _ in range(3))
        if self.chance(0.2):
            self.add(f"GO TO ({ways}),{self.reduced(3)}")
        elif self.chance(0.5):
            self.add(f"IF({self.operand('J', 1)}-{self.operand('J', self.pick((0, 0, 1)))}){ways}")
        else:
            mode = self.pick("JJVVWSDB")
            self.add(f"IF({self.expression(mode, 1)}){ways}", mode)
        for label in labels[:2]:
            self.place_label(label)
            self.block(self.pick((0, 1)))
        self.place_label(labels[2])

    def oddity(self):
        first, second = self.new_label(), self.new_label()
        tests = [f"IF(SENSE LIGHT {self.pick('12')})"] + ["IF ACCUMULATOR OVERFLOW "] * 6 * self.tests_overflow
        match self.pick(("test", "test", "light", "print", "tape", "again", "assign")):
            case "test":
                self.add(f"{self.pick(tests)}{first},{second}")
                self.lines += [f"{first}#MC=MC*2+1", f"{second}#MC=MC+MC"]
            case "light":
                self.add(f"SENSE LIGHT {self.pick('012')}")
            case "print" if len(self.counters) < 2:
                self.add(f"PRINT 2,{self.place('J')},{self.place('V')},{self.place('V')}")
            case "tape" if not self.counters:
                self.add(f"WRITE DRUM 2,7,{self.place('J')},({self.pick(self.arrays['V'])}(I),I=3,9,2)")
                self.add(f"READ DRUM 2,7,{self.place('J')},{self.place('V')},{self.place('V')}")
            case "again":
                self.add(f"N{first}=3")
                self.place_label(first)
                self.assignment()
                self.add(f"N{first}=N{first}-1")
                self.lines += [f"#IF(N{first}){second},{second},{first}", f"{second}#CONTINUE"]
            case "assign":
                self.add(f"ASSIGN {self.pick((first, second))} TO KGO")
                self.lines += [f"#GO TO KGO,({first},{second})", f"{first}#MC=MC+7", f"{second}#CONTINUE"]

    def arguments(self):
        self.calls -= 1
        arrays = self.passed if self.chance(0.5) else (self.pick(self.arrays["V"]), self.pick(self.arrays["J"]))
        scalars = [self.place(mode) if self.chance(0.75) else f"({self.operand(mode, 0)})" for mode in "VJ"]
        if self.chance(0.5):
            scalars[1] = self.pick(("NC", "NE", f"{arrays[1]}(3)"))
        return ",".join([*arrays, *scalars, self.pick(["3", "24", *self.counters])])

    def may_call(self, initial):
        if self.calls <= 0 or len(self.counters) > (0 if self.name else 1):
            return []
        return [name for name in self.callees if name[0] == initial]

    def call(self):
        if callees := self.may_call("S"):
            self.add(f"CALL {self.pick(callees)}({self.arguments()})")

    def reduced(self, top):
        return f"XMODF(XABSF(XMODF({self.pick(self.scalars['J'])},99)),{top})+1"

    def subscript(self):
        counter, other = (self.pick(self.counters or ["5"]) for _ in range(2))
        forms = [counter] * 4 + [
            f"{counter}+1",
            f"2*{counter}",
            f"2*{counter}-1",
            f"25-{counter}",
            f"{counter}+{other}",
        ]
        forms += [f"{counter}+NR", "NR"] * bool(self.name) + [f"{counter}/2+1", self.pick("1237"), "13"]
        return self.pick([*forms, self.reduced(SIZE)])

    def place(self, mode):
        if mode in "JV" and self.chance(0.6 if self.counters else 0.3):
            if mode == "V" and self.chance(0.25):
                return f"E({self.pick([*self.counters, '3'])},{self.pick(('1', '4', self.reduced(6)))})"
            if mode == "J" and self.chance(0.15):
                return f"KE({self.pick([*self.counters, '3'])})"
            return f"{self.pick(self.arrays[mode])}({self.subscript()})"
        if mode == "W" and self.chance(0.4):
            return f"WA({self.pick([*self.counters, '1'])})"
        return self.pick(self.scalars[mode])

    def operand(self, mode, depth):
        if depth:
            return f"({self.expression(mode, depth)})"
        if self.chance(0.3):
            return self.pick(EXTREMES[mode] if self.chance(0.04) else CONSTANTS[mode])
        if mode in "JVW" and self.counters and self.chance(0.2):
            return self.pick(self.counters)
        return self.place(mode)

    def expression(self, mode, depth):
        def part(of=mode):
            return self.operand(of, self.random.randrange(depth))

        if not depth:
            return self.operand(mode, 0)
        if mode == "B":
            return self.pick((f"{part()}*{part()}", f"{part()}+{part()}", f"-{part()}*{part()}"))
        if mode in "JV" and (callees := self.may_call("N" if mode == "J" else "F")) and self.chance(0.3):
            return f"{part()}+{self.pick(callees)}({self.arguments()})"
        left, right, prefix = part(), part(), "X" * (mode == "J")
        divisor = self.pick(CONSTANTS[mode][1:]) if self.chance(0.97) else right
        forms = [f"{left}+{right}", f"{left}-{right}"] * 2 + [f"{left}*{right}", f"-{left}", f"{prefix}ABSF({left})"]
        forms += [f"{prefix}{self.pick(('SIGNF', 'DIMF'))}({left},{right})", f"{left}**{self.pick('12235')}"]
        forms.append(f"{prefix}{self.pick(('MAX', 'MIN'))}{'0' if prefix else '1'}F({left},{right})")
        if mode in "SD":
            forms += [f"{left}/{self.pick(('2', '7', '(-3)', '4096', '(-1)'))}", f"{left}/64*{self.pick('359')}"]
            return self.pick([*forms, f"{left}/16/{self.pick(('.7', '(-.3)', '.5', '(-1.)'))}"])
        forms += [f"{left}/{divisor}", f"{left}/(-{divisor})", f"{left}*{divisor}", f"{prefix}MODF({left},{divisor})"]
        if mode != "W":
            forms += [
                f"{left}*{right}+{left}*{right}",
                f"XTWOF({left},{right})" if prefix else f"ONEF({left},{part('J')})",
            ]
        if mode != "J":
            forms += [f"INTF({left})", f"{left}+{self.place('J')}", f"({divisor})**({self.pick(('-2', '0', '3'))})"]
        return self.pick(forms)
