"""Every flowsheet under a folder, solved in real DWSIM with its own packages and with their counterparts.

    python benchmarks/dwsim_flowsheets.py FOLDER [PART_OF_A_NAME]...

A flowsheet counts if it has no scripts or foreign units, one of its packages is a cubic or an activity model with a
counterpart, and DWSIM solves it. The tolerances are those of `thermo-core dwsim convert`. Times are CPU seconds, each
for a flowsheet that was just loaded. The first solve includes .NET's compiling of any unit that is new to the process,
and for us the making of the packages. The repeated one is the best of the next rounds, and has neither.
The exit status is 1 if a target is missed.
"""

import argparse
import json
import multiprocessing
import statistics
import sys
import time
import warnings
import zipfile
from pathlib import Path
from xml.etree import ElementTree

FOREIGN = {"CapeOpenUO", "CustomUO", "ExcelUO", "Flowsheet", "PythonController", "CAPEOPENPropertyPackage"}
FOREIGN |= {"PEMFC_Amphlett", "Reactor_ReaktoroGibbs"}
REFERENCE_MODELS = {"multi-fluid", "gerg-2008", "pc-saft"}
LEAST_AGREEING, LEAST_SPEEDUP, LEAST_SECONDS = 0.85, 3.0, 0.1
LONGEST_REPEATED = 3.0


def is_self_contained(path):
    try:
        if path.suffix.lower() == ".dwxmz":
            with zipfile.ZipFile(path) as archive:
                root = ElementTree.fromstring(archive.read(next(n for n in archive.namelist() if n.endswith(".xml"))))
        else:
            root = ElementTree.parse(path).getroot()
    except (zipfile.BadZipFile, ElementTree.ParseError, StopIteration, RuntimeError):
        return False
    scripts = [*root.iter("ScriptText"), *root.iter("PropertyOverrides")]
    kinds = {(kind.text or "").rpartition(".")[2] for kind in root.iter("Type")}
    return not (kinds & FOREIGN or any(len(each) or (each.text or "").strip(" \r\n{}") for each in scripts))


def examine(path, rounds, with_reference):
    """In the process that holds DWSIM."""
    from capeopen_bridge import dwsim
    from capeopen_bridge.dwsim import converting, exchange, opening, runtime, solving

    warnings.simplefilter("ignore")
    host = dwsim.start()
    runtime.divert_console()

    def solved(ours):
        sheet = opening.load(host.automation, path)
        if ours:
            exchange.exchange(host, sheet, keep=() if with_reference else REFERENCE_MODELS)
            exchange.restate(sheet)
        start = time.process_time()
        errors = solving.calculate(host, sheet)
        return sheet, errors, time.process_time() - start

    try:
        sheet = opening.load(host.automation, path)
    except ValueError:
        # A file that failed to load can leave an object whose finalizer ends the process.
        return {"verdict": "skipped", "text": "DWSIM does not load it", "restart": True}
    models = {each.model for each in exchange.exchange(host, sheet, keep=() if with_reference else REFERENCE_MODELS)}
    if models <= {None}:
        return {"verdict": "skipped", "text": "no counterpart"}
    theirs, errors, their_time = solved(False)
    if errors:
        return {"verdict": "skipped", "text": f"with its own packages: {errors[0]}"}
    ours, errors, our_time = solved(True)
    if errors:
        return {"verdict": "FAILS", "text": errors[0]}
    changes = converting.compare(converting.results(theirs), converting.results(ours))
    worst = max([*changes[0], *changes[1]], key=lambda change: change.size)
    text = f"{worst.size:.2f} of the tolerance in {worst.name}, {worst.quantity}"
    again = [[solved(each)[2] for each in (False, True)] for _ in range(rounds if their_time < LONGEST_REPEATED else 0)]
    times = {"first": [their_time, our_time], "repeated": [min(each) for each in zip(*again, strict=True)]}
    return {"verdict": "agrees" if worst.size <= 1.0 else "DIFFERS", "text": text, **times}


def work(connection):
    while True:
        connection.send(examine(*connection.recv()))


class Worker:
    """One process for many flowsheets, and a new one after a crash or a solve that does not end."""

    process = None

    def ask(self, seconds, *request):
        if self.process is None:
            self.connection, other = multiprocessing.Pipe()
            self.process = multiprocessing.get_context("spawn").Process(target=work, args=(other,), daemon=True)
            self.process.start()
            other.close()
        self.connection.send(request)
        try:
            result = self.connection.recv() if self.connection.poll(seconds) else None
        except (EOFError, ConnectionError):
            result = None
        if result is None or result.pop("restart", False):
            self.process.kill()
            self.process = None
        return result or {"verdict": "LOST", "text": "the process ended, or gave no answer, with either package"}


def speedups(results, kind):
    timed = [each[kind] for each in results if each["verdict"] == "agrees" and each[kind]]
    return sorted(theirs / ours for theirs, ours in timed if theirs > LEAST_SECONDS)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--rounds", type=int, default=2, help="of repeated solves")
    parser.add_argument("--seconds", type=float, default=300.0, help="the limit for one flowsheet")
    parser.add_argument("--reference", action="store_true", help="also exchange steam tables, CoolProp, GERG, PC-SAFT")
    parser.add_argument("--json", type=Path, help="a file for all the results")
    given = parser.parse_args()

    worker, results = Worker(), []
    for path in sorted(each for each in given.folder.rglob("*") if each.suffix.lower() in (".dwxmz", ".dwxml")):
        if (given.parts and not any(part in path.name for part in given.parts)) or not is_self_contained(path):
            continue
        results.append(result := worker.ask(given.seconds, path, given.rounds, given.reference) | {"name": path.name})
        times = "".join(
            f"{kind} {result[kind][0]:.3f} to {result[kind][1]:.3f} s; "
            for kind in ("first", "repeated")
            if result.get(kind)
        )
        print(f"{result['verdict']:8}{path.stem[:40]:41}{times}{' '.join(result['text'].split())[:200]}", flush=True)
    if given.json:
        given.json.write_text(json.dumps(results, indent=1))

    agreeing, differing, failing = (sum(r["verdict"] == v for r in results) for v in ("agrees", "DIFFERS", "FAILS"))
    counted = agreeing + differing + failing
    print(f"\n{agreeing} of {counted} agree (target {LEAST_AGREEING:.0%}), and {failing} fail (target 0).")
    for kind in ("first", "repeated"):
        if ratios := speedups(results, kind):
            print(
                f"{kind.capitalize()} solve, of the {len(ratios)} that agree and take over {LEAST_SECONDS} s: median "
                f"{statistics.median(ratios):.1f} times as fast (target {LEAST_SPEEDUP:g}), least {ratios[0]:.1f}."
            )
    ratios = speedups(results, "repeated") or speedups(results, "first") or [0.0]
    is_fast = statistics.median(ratios) >= LEAST_SPEEDUP and ratios[0] >= 1.0
    return int(failing > 0 or agreeing < LEAST_AGREEING * counted or not is_fast)


if __name__ == "__main__":
    sys.exit(main())
