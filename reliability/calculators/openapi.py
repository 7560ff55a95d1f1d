"""The declarations of inputs and results, as OpenAPI 3.0."""

from typing import Any

from drf_spectacular.plumbing import ResolvedComponent
from pydantic import BaseModel
from pydantic.json_schema import JsonSchemaMode

from equipment.api.schema import Schema

MOST_INPUTS = 1000

_PREFIX = "Calc"
_REFERENCE = f"#/components/schemas/{_PREFIX}{{model}}"
_NULL = {"type": "null"}


class CalculatorSchema(Schema):
    """For a view with a `calculator`."""

    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        operation = super().get_operation(*args, **kwargs)
        calculator = vars(self.view)["calculator"]
        about = calculator.about
        verb = "calculate" if self.method == "POST" else "describe"
        operation |= {"operationId": f"{verb}_{about.name.replace('-', '_')}"}
        if self.method == "POST":
            given = self._one_or_many(calculator, "validation") | {"example": about.example}
            result = self._one_or_many(calculator.Result, "serialization")
            operation["summary"], operation["description"] = str(about.title), str(about.summary)
            operation["requestBody"] = {"required": True, "content": {"application/json": given}}
            operation["responses"]["200"] = {
                "description": "The result, or a list of results for a list of inputs.",
                "content": {"application/json": result},
            }
        return operation

    def _one_or_many(self, model: type[BaseModel], mode: JsonSchemaMode) -> dict[str, Any]:
        schema = model.model_json_schema(ref_template=_REFERENCE, mode=mode)
        for name, part in (schema.pop("$defs", {}) | {model.__name__: schema}).items():
            part.pop("title")
            name = _PREFIX + name
            component = ResolvedComponent(name, ResolvedComponent.SCHEMA, _as_3_0(part), name)
            self.registry.register_on_missing(component)
        one = {"$ref": _REFERENCE.format(model=model.__name__)}
        many = {"type": "array", "items": one, "maxItems": MOST_INPUTS}
        return {"schema": {"oneOf": [one, many]}}


def _as_3_0(declared: dict[str, Any]) -> dict[str, Any]:
    """Pydantic writes JSON Schema 2020, where null, open bounds and tuples look otherwise."""
    schema = dict(declared)
    if _NULL in schema.get("anyOf", ()):
        [kind] = [kind for kind in schema.pop("anyOf") if kind != _NULL]
        schema |= kind | {"nullable": True}
    if "enum" in schema and "nullable" in schema:
        schema["enum"] = [*schema["enum"], None]
    for bound in ("minimum", "maximum"):
        if (exclusive := f"exclusive{bound.title()}") in schema:
            schema[bound], schema[exclusive] = schema[exclusive], True
    if "prefixItems" in schema:
        schema["items"] = {"type": schema.pop("prefixItems")[0]["type"]}
    return _with_children(_described(schema))


def _described(schema: dict[str, Any]) -> dict[str, Any]:
    # A client generator would name its classes by these titles, which repeat.
    if title := ", ".join(filter(None, (schema.pop("title", ""), schema.pop("x-unit", "")))):
        schema["description"] = f"{title}. {schema.get('description', '')}".strip()
    if schema.get("default", "") is None:
        del schema["default"]
    if "$ref" in schema and len(schema) > 1:
        schema |= {"type": "object", "allOf": [{"$ref": schema.pop("$ref")}]}
    return schema


def _with_children(schema: dict[str, Any]) -> dict[str, Any]:
    if "items" in schema:
        schema["items"] = _as_3_0(schema["items"])
    if "anyOf" in schema:
        schema["anyOf"] = [_as_3_0(kind) for kind in schema["anyOf"]]
    if "properties" in schema:
        schema["properties"] = {name: _as_3_0(each) for name, each in schema["properties"].items()}
    return schema
