"""The list of studies. Everything that needs to know them goes by it, and keeps its order."""

from mlift.studies.parts import module_of
from mlift.studies.study import Study

_NAMES = ["quench", "ott", "mis", "cavity", "beyond", "scaling", "custom"]

STUDIES: dict[str, Study] = {name: module_of(name, "study").STUDY for name in _NAMES}
OF_THE_PAPER = [name for name, study in STUDIES.items() if study.whose == "paper"]
WITH_CLAIMS = [name for name, study in STUDIES.items() if study.has_claims]
