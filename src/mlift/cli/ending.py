"""How a run ends: with its verdicts in brief, and the page that has all of it."""

from pathlib import Path

from mlift.files import write_text
from mlift.page import claims_in, is_main, page_of, tally


def conclude(results: Path) -> str:
    if not results.is_dir():
        return ""
    claims, path = claims_in(results), results / "index.html"
    write_text(path, page_of(results, claims))
    lines = []
    for study, own in claims.items():
        main = own[is_main(own)]
        lines.append(f"{study:<7} {tally(main)}")
        differing = main.loc[main["verdict"] == "differs", "statement"]
        lines += [f"          differs: {text.split(' Measured:')[0]}" for text in differing]
    if any((own["verdict"] == "inconclusive").any() for own in claims.values()):
        lines.append("A claim is inconclusive if the run is too small for it, or not at its sizes.")
    heading = ["", "The claims:"] * bool(claims)
    return "\n".join([*heading, *lines, "", f"Figures and claims on one page: {path}"])
