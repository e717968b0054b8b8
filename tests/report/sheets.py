"""A checker with a calculator: reads a report's hand-check sheets as printed, and knows nothing of the program."""

import math
import re
from html.parser import HTMLParser

from scipy.integrate import quad

FIGURE = r"-?\d[\d,]*\.?\d*(?:e[-+]?\d+)?"
IN_SI = {"kN": 1e3, "kN·m": 1e3, "cm²": 1e-4, "cm³": 1e-6}


def figures(text):
    return [float(each.replace(",", "")) for each in re.findall(FIGURE, text)]


def figure(text):
    return (figures(text) or [None])[-1]


class Sheets(HTMLParser):
    """Each sheet as its `title`, and its `parts` in order: (term, text) for a fact, and (name, rows) for a table."""

    def __init__(self, html):
        super().__init__()
        self.found, self._inside, self._text, self._cells = [], False, "", []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "details":
            self._inside = given.get("id", "").startswith("sheet-")
        elif given.get("class") == "table":
            self._table, self._headings = (given["id"].rpartition("-")[2], []), None
            if self._inside:
                self.found[-1]["parts"].append(self._table)
        if tag in ("summary", "dt", "dd", "th", "td"):
            self._text = ""

    def handle_data(self, data):
        self._text += data

    def handle_endtag(self, tag):
        if not self._inside:
            return
        if tag == "summary":
            self.found.append({"title": self._text, "parts": []})
        elif tag in ("dt", "dd", "th", "td"):
            self._cells.append(self._text)
        if tag == "dd":
            self.found[-1]["parts"].append(tuple(self._cells))
        elif tag == "tr" and self._headings:
            self._table[1].append(dict(zip(self._headings, self._cells, strict=True)))
        elif tag == "tr":
            self._headings = self._cells
        if tag in ("dd", "tr"):
            self._cells = []
        self._inside = tag != "details"


def sheets(html):
    """By member."""
    found = Sheets(html).found
    return {re.match(r"Member (.*?) \(", sheet["title"])[1]: sheet["parts"] for sheet in found}


class Checker:
    """Works down one sheet. Every derived column is worked out again, and must agree with what is printed."""

    def __init__(self, parts, design_life=None):
        self.design_life, self.miner_sum = design_life, figures(dict(parts)["Life"].split("/")[0])[0]
        self.damage, self.sigma, self.leading = 0.0, None, None
        steps = {"S-N curve": self.curve, "Factors": self.factors, "forces": self.forces}
        steps |= {"states": self.states, "cycles": self.cycles, "Leading load state": self.name_leading}
        for name, content in parts:
            if name in steps:
                steps[name](content)
        self.life = self.miner_sum / self.damage

    def name_leading(self, text):
        self.leading = text.split(". The")[0]

    def curve(self, text):
        lines = re.findall(
            rf"N = ({FIGURE}) / Δσ\^([\d.]+?)(?: from ({FIGURE}) MPa|\.$|\. )", text.split("In ranges")[1]
        )
        self.branches = [(figure(constant), float(k), figure(floor) or 0.0) for constant, k, floor in lines]
        self.limit = figure(text) if "constant-amplitude limit" in text else None

    def per_cycle(self, stress_range):
        return next((stress_range**k / constant for constant, k, floor in self.branches if stress_range >= floor), 0.0)

    def factors(self, text):
        product, _, ultimate = text.partition(" The ultimate")
        names, values = product.split(" = ")[1:3]
        named = dict(zip(re.split(" [·/] ", names), figures(values), strict=True))
        self.scf, self.ultimate = named["SCF"], figure(ultimate)
        self.factor = self.scf * named["γFf"] * named["γMf"] * named["size effect"] / named.get("strength", 1.0)
        agree(self.factor, figure(product))

    def goodman(self, row):
        if "g" not in row:
            return 1.0
        factor = 1 / (1 - min(max(self.scf * figure(row["Mean MPa"]) / self.ultimate, 0.0), 0.99))
        agree(factor, figure(row["g"]))
        return factor

    def forces(self, rows):
        self.sigma = 0.0
        for row in rows[:-1]:
            force = figure(row["RMS"]) * IN_SI[row["Force"].split()[-1]]
            value, unit = row["Section value"].split()[-2:]
            self.sigma += figure(row["r"]) * figure(row["w"]) * force / (figure(value) * IN_SI[unit]) / 1e6
        agree(self.sigma, figure(rows[-1]["Part of σ MPa"]))

    def states(self, rows):
        constant, k, _ = self.branches[0]
        for row in self.listed(rows, "Load state"):
            sigma = figure(row["σ MPa"])
            if self.leading in (None, row["Load state"]):
                agree(self.sigma, sigma)
            sigma *= self.factor * self.goodman(row)
            cycles = figure(row["Hours a year"]) * 3600 * figure(row["ν0 Hz"])
            kappa, rho = figure(row["κ"]), figure(row["ρ"])
            stress_range = 2 * math.sqrt(2) * sigma * (math.gamma(1 + k / 2) * kappa * rho) ** (1 / k)
            agree(cycles, figure(row["Cycles n a year"]))
            agree(stress_range, figure(row["Δσe MPa"]))
            agree(self.kappa(sigma), kappa, 0.03)
            self.add(cycles * stress_range**k / constant, row)

    def kappa(self, sigma):
        """By integrating the printed curve over Rayleigh's density; steep under a cut-off, so rounding tells."""
        constant, k, _ = self.branches[0]
        edges = sorted({floor / (2 * sigma) for _, _, floor in self.branches})
        pieces = zip(edges, [*edges[1:], edges[-1] + 12], strict=True)
        mean = sum(
            quad(
                lambda z: z * math.exp(-z * z / 2) * self.per_cycle(2 * sigma * z), low, min(high, low + 12), epsabs=0
            )[0]
            for low, high in pieces
        )
        return mean / ((2 * math.sqrt(2) * sigma) ** k * math.gamma(1 + k / 2) / constant)

    def cycles(self, rows):
        for row in self.listed(rows, "Load"):
            stress_range = figure(row["Δσ MPa"]) * self.factor * self.goodman(row)
            agree(stress_range, figure(row["Factored range MPa"]))
            if (cycles := figure(row.get("Cycles n a year", ""))) is not None:
                self.add(cycles * self.per_cycle(stress_range), row)
            else:
                over = (stress_range / self.limit) ** self.branches[0][1] * (stress_range >= self.limit)
                self.add(over * self.miner_sum / self.design_life, row)

    def listed(self, rows, heading):
        """The checker takes no damage on trust, so what is not listed is left out."""
        return [row for row in rows if row[heading] not in ("all that is not listed", "sum")]

    def add(self, damage, row):
        agree(damage, figure(row["Damage D a year"]), 5e-3)
        self.damage += damage


def agree(worked_out, printed, tolerance=2e-3):
    assert math.isclose(worked_out, printed, rel_tol=tolerance), (worked_out, printed)
