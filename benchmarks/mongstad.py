"""The fleet search on the instances of Ulsrud et al. (2022): one that is named, or all of them."""

import argparse
import csv
import json
import statistics
import time
from pathlib import Path
from typing import Any

from benchmarks.measuring import REFERENCE, has_reference, peak_mb, report
from benchmarks.mongstad_evaluator import evaluate
from benchmarks.mongstad_rules import Instance
from benchmarks.mongstad_tables import tables_of
from routing.fleet.search import Search

FOLDER = REFERENCE / "data" / "benchmarks" / "Mongstad"
_SAME = 0.01
_CLOSING_S = 0.35  # kept back for the last burst and the evaluator
_PROOF_BREAKS_RULES = "13-16-2-1"  # Gurobi's value splits an installation between two vessels


def solve(instance: Instance, seconds: float, seed: int = 0) -> dict[str, Any]:
    """The tables count towards `seconds`. The objective is the evaluator's, and the search must agree."""
    started_s = time.perf_counter()
    search = Search(tables_of(instance), seed)
    search.run(seconds - _CLOSING_S - (time.perf_counter() - started_s))
    voyages = {
        vessel.name: [stop - 1 for stop in stops]
        for vessel, stops in zip(instance.vessels, search.orders, strict=True)
    }
    objective = evaluate(instance, voyages)
    if not abs(objective - search.value) < _SAME:
        raise SystemExit(f"The search claims {search.value}, and the evaluator finds {objective}.")
    return {"objective": objective, "voyages": voyages}


def published(name: str) -> tuple[float, float]:
    """The published cost of an instance's published solution, and the evaluator's."""
    solution = json.loads((FOLDER / "solutions" / f"{name}.json").read_bytes())
    voyages = {vessel: voyage["sequence"] for vessel, voyage in solution["voyages"].items()}
    return solution["best_objective"], evaluate(Instance.read(FOLDER / "instances" / f"{name}.json"), voyages)


def best_known() -> list[dict[str, str]]:
    """Their table."""
    with (FOLDER / "best_known.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _run_all(seconds: float, seed: int) -> None:
    rows, gaps, proven, times_s = best_known(), [], [], []
    same = sum(abs(theirs - ours) < 1e-3 for theirs, ours in (published(row["instance"]) for row in rows))
    report(
        f"Published solutions, of {len(rows)}, that get their published cost", same, "", at_least=len(rows)
    )
    solve(Instance.read(FOLDER / "instances" / f"{rows[0]['instance']}.json"), seconds)  # loads the kernels
    for row in rows:
        name, known, started_s = row["instance"], float(row["best_known"]), time.perf_counter()
        found = solve(Instance.read(FOLDER / "instances" / f"{name}.json"), seconds, seed)["objective"]
        times_s.append(time.perf_counter() - started_s)
        gaps.append(100 * (found / known - 1) * (abs(found - known) > _SAME))
        if row["gurobi_gap"] and not float(row["gurobi_gap"]) and name != _PROOF_BREAKS_RULES:
            proven.append(gaps[-1] <= 0)
        if gaps[-1]:
            print(f"    {name}: {found:.2f} against {known:.2f}, {gaps[-1]:+.2f}%", flush=True)
    report(f"Proven optima reached, of {len(proven)}", sum(proven), "", at_least=len(proven))
    report("Mean gap to the best known", statistics.mean(gaps), "%", 0.5)
    report("Worst gap", max(gaps), "%")
    for words, count in (("better than", sum(gap < 0 for gap in gaps)), ("equal to", gaps.count(0))):
        report(f"Instances {words} the best known, by the evaluator", count, "")
    report("Longest time, with tables and evaluator", max(times_s), "s", seconds)
    report("Peak memory", peak_mb(), "MB", 2000)


def main() -> None:
    """Run this benchmark."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.mongstad", description=__doc__)
    parser.add_argument("instance", type=Path, nargs="?", metavar="INSTANCE.json")
    parser.add_argument("--seconds", type=float, default=5.0)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--json", action="store_true")
    asked = parser.parse_args()
    if asked.instance is None:
        if has_reference("all of it"):
            _run_all(asked.seconds, asked.seed)
        return
    try:
        instance = Instance.read(asked.instance)
    except (OSError, ValueError, KeyError) as error:
        parser.error(f"{asked.instance} is no instance with its constants beside its folder: {error}")
    found = solve(instance, asked.seconds, asked.seed)
    lines = [f"{found['objective']:.4f}", *(f"{name}: {orders}" for name, orders in found["voyages"].items())]
    print(json.dumps(found) if asked.json else "\n".join(lines))


if __name__ == "__main__":
    main()
