"""The job and the answer as JSON Schemas, from the classes that write and read them."""

from corobench.case.features import DEFINITIONS
from corobench.case.json_schema import DIALECT, plain
from corobench.subjects.programs.answer import Answer
from corobench.subjects.programs.job import JobDocument, Json


def job_schema() -> Json:
    """A job holds no null."""
    schema = JobDocument.model_json_schema()
    known = [{"const": name, "description": it} for name, it in DEFINITIONS.items()]
    later = {"type": "string", "description": "A later release may add others"}
    schema["properties"]["features"]["items"] = {"anyOf": [*known, later]}
    return {"$schema": DIALECT, "title": schema["title"], **plain(schema)}


def answer_schema() -> Json:
    """A key that is null counts as absent."""
    kinds = {"values": "object", "unsupported": "string", "refused": "string"}
    one = [{"required": [key], "properties": {key: {"type": it}}} for key, it in kinds.items()]
    return {"$schema": DIALECT, **Answer.model_json_schema(), "oneOf": one}
