"""Gathers the sections, and writes the page and the tables."""

import base64
import json
from pathlib import Path

import jinja2

from ..drawing import Picture
from .cheapest import cheapest_tables
from .ranking import CONFIDENCE, ranked_metrics, ranking_tables
from .tables import Table, number, write_table_files
from .verdicts import (OUTCOMES, cell_labels, failed_trials, judged_guarantees,
                       verdict_table)
from ..results import Results

STATISTICS = {"mean": "mean", "q05": "5% quantile", "median": "median", "q95": "95% quantile",
              "max": "largest"}


def data_address(content: bytes, kind: str) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def error_table(results: Results, metric: str) -> Table:
    labels, header = cell_labels(results), ["trials", *STATISTICS.values()]
    return Table(metric, ["cell", *header], set(header), [
        [labels[cell], f"{row['trials']:.0f}", *(number(row[name]) for name in STATISTICS)]
        for cell, row in results.statistics(metric).dropna(subset=["mean"]).iterrows()])


def write_tables(folder: Path, sections: dict[str, list[Table]]) -> dict[str, dict[str, str]]:
    """Returns each file as an address that holds it, so that the page needs no other file."""
    return {name: {suffix: data_address(content, "text/plain")
                   for suffix, content in write_table_files(folder, name, tables).items()}
            for name, tables in sections.items()}


def provenance(results: Results) -> dict[str, str]:
    manifest = results.manifest
    machines = [f"{one['cpu']}; {one['blas']}; vector target {one['vector_target']}; "
                f"{one['threads']} threads" for one in manifest.get("shards", [manifest])]
    return {
        "version": f"{manifest['version']}, commit {manifest['commit']}",
        "source digest": manifest["source_digest"],
        "compiler": manifest["compiler"],
        "libraries": ", ".join(map(" ".join, manifest["libraries"].items())),
        "machine": "\n".join(dict.fromkeys(machines)),
        "shards": str(len(machines)) if "shards" in manifest else "",
        "input files": "\n".join(map(" ".join, manifest["inputs"].items())),
        "false-alarm budget": str(manifest["alpha"]),
    }


def write_report(results: Results, pictures: list[Picture], chosen: dict[str, Table]) -> Path:
    guarantees = judged_guarantees(results)
    metrics = ranked_metrics(results)
    ratios = [name for name, metric in results.declared.metrics.items() if metric.is_ratio]
    sections = {
        "verdicts": [verdict_table(guarantees)] if guarantees else [],
        "ranking": [table for metric in metrics for table in ranking_tables(results, metric)],
        "cheapest": [table for metric in ratios if metric in results.measured
                     for table in cheapest_tables(results, metric)],
        "errors": [error_table(results, metric) for metric in metrics or results.measured[:1]],
        **{name: [table] for name, table in chosen.items()},
    }
    statuses = results.measurements["status"].value_counts().to_dict()
    statuses["missing"] = max(0, results.manifest.get("trials", 0) - len(results.measurements))
    config = results.folder / "config.yaml"
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True,
        undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    page = environment.get_template("page.html").render(
        results=results, statuses=statuses, guarantees=guarantees, sections=sections,
        outcomes={name: int((results.verdicts["verdict"] == name).sum()) for name in OUTCOMES},
        chosen=list(chosen),
        failed_trials=failed_trials(results), ratios=ratios, confidence=f"{CONFIDENCE:.0%}",
        figures=[(picture, data_address(picture.path.read_bytes(), "image/png"))
                 for picture in pictures],
        downloads=write_tables(results.folder / "tables", sections), provenance=provenance(results),
        config=config.read_text("utf-8", "replace") if config.exists()
        else json.dumps(results.config, indent=1))
    path = results.folder / "report.html"
    partial = path.with_suffix(".partial")
    partial.write_text(page, encoding="utf-8")
    return partial.replace(path)
