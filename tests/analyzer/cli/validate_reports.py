"""Usage: validate_reports.py SCHEMA REPORT...

Exits 1 if a report breaks the schema, and 77 if the jsonschema module is missing. The published schema lets later
releases add fields; here a field that it does not name is an error, so that it cannot fall behind.
"""

import json
import sys

try:
    from jsonschema import Draft202012Validator
except ImportError:
    sys.exit(77)


def closed(schema):
    if isinstance(schema, list):
        return [closed(part) for part in schema]
    if not isinstance(schema, dict):
        return schema
    extra = {"additionalProperties": False} if schema.get("type") == "object" else {}
    return {**extra, **{key: closed(part) for key, part in schema.items()}}


def load(path):
    with open(path, encoding="utf-8") as file:
        return json.load(file)


def main(schema_path, *reports):
    schema = load(schema_path)
    Draft202012Validator.check_schema(schema)
    validator = Draft202012Validator(closed(schema))
    errors = [(path, error) for path in reports for error in validator.iter_errors(load(path))]
    for path, error in errors:
        print(f"{path}: {'/'.join(map(str, error.absolute_path))}: {error.message[:200]}")
    return 1 if errors else 0


sys.exit(main(*sys.argv[1:]))
