#!/usr/bin/env python3
"""Prints a release's public API as Rust code that compiles only while all of it is there.

Its argument is a folder with the rustdoc JSON of the five crates; docs/library.md has the commands.
Every item is named by a public path, so it is free to move as long as it is re-exported there.
The macros are those of tests/release/api.rs.
"""

import json
import re
import sys
from collections import defaultdict, deque
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Json = dict[str, Any]
# An item's kind and the path of its definition, which are the same in the JSON of every crate.
Key = tuple[str, ...]

CRATES = [
    "parapara_core",
    "parapara_flipnote",
    "parapara_nitro",
    "parapara_media",
    "parapara",
]
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}
AUTO_TRAITS = ["Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe"]
# A returned `impl Trait` has auto traits that rustdoc does not list. All are pinned, except these that it never had.
LACKING = {
    "parapara::Format::all": "UnwindSafe RefUnwindSafe",
    "parapara::Inputs::walk": "Sync UnwindSafe RefUnwindSafe",
    "parapara_flipnote::Note::animation": "Send Sync UnwindSafe RefUnwindSafe",
    "parapara_flipnote::Note::effect_frames": "UnwindSafe RefUnwindSafe",
    "parapara_media::import::frames": "Send Sync UnwindSafe RefUnwindSafe",
}
# What the prelude and tests/release/api.rs bring into scope.
IN_SCOPE = re.compile(
    r"AsRef|Box|Clone|Copy|Debug|Default|Eq|Fn|FnMut|FnOnce|From|Into|IntoIterator|Iterator|Option|Ord|PartialEq"
    r"|PartialOrd|RefUnwindSafe|Send|Sized|String|Sync|Unpin|UnwindSafe|Vec"
)


class HiddenError(Exception):
    """A type or trait that has no public path, and so is no promise."""


def angled(parts: list[str]) -> str:
    return f"<{', '.join(parts)}>" if parts else ""


class Crate:
    """Turns the items of one crate into pins."""

    def __init__(self, data: Json, public: dict[Key, str]) -> None:
        self.data = data
        self.public = public
        # What `Self`, and a lifetime that is left out, stand for in the signature being written.
        self.self_type = ""
        self.elided = ""

    def item(self, number: int) -> Json:
        found: Json = self.data["index"][str(number)]
        return found

    def key(self, number: int) -> Key:
        summary = self.data["paths"].get(str(number))
        return (summary["kind"], *summary["path"]) if summary else ("",)

    def name(self, number: int) -> str:
        key = self.key(number)
        if key in self.public:
            return self.public[key]
        if len(key) == 1 or key[1] in CRATES:
            raise HiddenError("::".join(key[1:]))
        if key[1] in ("core", "alloc", "std"):
            return (
                key[-1] if IN_SCOPE.fullmatch(key[-1]) else f"std::{key[2]}::{key[-1]}"
            )
        return f"{key[1].removesuffix('_core')}::{key[-1]}"

    def lifetime(self, name: str | None) -> str:
        return name if name and name != "'_" else self.elided or "'_"

    def path(self, path: Json, constraints: tuple[str, ...] = ()) -> str:
        name, args = (
            self.name(path["id"]),
            path["args"] or {"angle_bracketed": {"args": [], "constraints": []}},
        )
        if "parenthesized" in args:
            return name + self.call(
                args["parenthesized"]["inputs"], args["parenthesized"]["output"]
            )
        parts = [
            self.argument(argument) for argument in args["angle_bracketed"]["args"]
        ]
        for each in args["angle_bracketed"]["constraints"]:
            parts.append(
                f"{each['name']} = {self.type(each['binding']['equality']['type'])}"
            )
        return name + angled([*parts, *constraints])

    def argument(self, argument: Json) -> str:
        if "lifetime" in argument:
            return self.lifetime(argument["lifetime"])
        return (
            self.type(argument["type"])
            if "type" in argument
            else str(argument["const"]["expr"])
        )

    def call(self, inputs: list[Json], output: Json | None) -> str:
        outer, self.elided = self.elided, ""
        text = f"({', '.join(map(self.type, inputs))})" + (
            f" -> {self.type(output)}" if output else ""
        )
        self.elided = outer
        return text

    def bounds(self, bounds: list[Json]) -> str:
        def one(bound: Json) -> str:
            if "outlives" in bound:
                return self.lifetime(bound["outlives"])
            if "use" in bound:
                return f"use<{', '.join(name for each in bound['use'] for name in each.values())}>"
            trait = bound["trait_bound"]
            maybe = "?" if trait["modifier"] == "maybe" else ""
            return self.binder(trait) + maybe + self.path(trait["trait"])

        return " + ".join(map(one, bounds))

    def binder(self, owner: Json) -> str:
        names = [each["name"] for each in owner["generic_params"]]
        return f"for{angled(names)} " if names else ""

    def type(self, node: Json) -> str:
        ((kind, inner),) = node.items()
        match kind:
            case "primitive":
                return "!" if inner == "never" else str(inner)
            case "generic":
                return self.self_type if inner == "Self" else str(inner)
            case "resolved_path":
                return self.path(inner)
            case "tuple":
                return f"({', '.join(map(self.type, inner))}{',' * (len(inner) == 1)})"
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "borrowed_ref":
                lifetime, target = (
                    self.lifetime(inner["lifetime"]),
                    self.type(inner["type"]),
                )
                target = (
                    f"({target})" if re.match(r"(dyn|impl) .* \+ ", target) else target
                )
                return f"&{lifetime} {'mut ' * inner['is_mutable']}{target}".replace(
                    "&'_ ", "&"
                )
            case "dyn_trait":
                traits = [
                    self.binder(each) + self.path(each["trait"])
                    for each in inner["traits"]
                ]
                return "dyn " + " + ".join(
                    traits
                    + ([self.lifetime(inner["lifetime"])] if inner["lifetime"] else [])
                )
            case "impl_trait":
                return "impl " + self.bounds(inner)
            case "function_pointer":
                inputs = [each for _, each in inner["sig"]["inputs"]]
                return (
                    self.binder(inner)
                    + "fn"
                    + self.call(inputs, inner["sig"]["output"])
                )
            case "qualified_path":
                return f"<{self.type(inner['self_type'])} as {self.path(inner['trait'])}>::{inner['name']}"
        raise NotImplementedError(kind)

    def generics(self, *lists: Json) -> str:
        """The parameters of an impl and of its method as one list, with `where` clauses folded in."""
        declared: dict[str, list[str]] = {}
        for generics in lists:
            for parameter in generics["params"]:
                name, ((kind, inner),) = parameter["name"], parameter["kind"].items()
                if kind == "lifetime":
                    declared[name] = list(inner["outlives"])
                elif kind == "const":
                    declared[f"const {name}"] = [self.type(inner["type"])]
                elif not inner["is_synthetic"]:
                    declared[name] = (
                        [self.bounds(inner["bounds"])] if inner["bounds"] else []
                    )
            for clause in generics["where_predicates"]:
                # serde also writes clauses about types that are not parameters, which always hold.
                if name := clause["bound_predicate"]["type"].get("generic"):
                    declared[name].append(
                        self.bounds(clause["bound_predicate"]["bounds"])
                    )
        names = sorted(
            (name for name in declared if name != "'_"),
            key=lambda name: not name.startswith("'"),
        )
        parts = [
            f"{name}: {' + '.join(declared[name])}" if declared[name] else name
            for name in names
        ]
        return f"[{', '.join(parts)}] " if parts else ""

    def function(self, path: str, function: Json, outer: list[Json]) -> Iterator[str]:
        inputs, output = function["sig"]["inputs"], function["sig"]["output"]
        generics = self.generics(*outer, function["generics"])
        types = [self.type(each) for _, each in inputs]
        self.elided = "'s"
        result = f" -> {self.type(output)}" if output else ""
        leaked = [
            name for name in AUTO_TRAITS if name not in LACKING.get(path, "").split()
        ]
        result = result.replace(
            "impl ", f"impl {''.join(f'{name} + ' for name in leaked)}"
        )
        borrows = "'s" in re.findall(r"'\w+", result)
        if borrows:
            # The result borrows from `self`, or else from the only argument that can lend.
            lenders = 1 if inputs[0][0] == "self" else len(inputs)
            types[:lenders] = [self.type(each) for _, each in inputs[:lenders]]
        self.elided = ""
        is_const = function["header"]["is_const"]
        if is_const or "impl " in "".join(types) + result:
            # No function pointer has such a type, so it is called instead.
            if borrows:
                generics = f"['s, {generics[1:]}" if generics else "['s] "
            arguments = ", ".join(
                f"{chr(ord('a') + at)}: {each}" for at, each in enumerate(types)
            )
            yield f"call!({generics}{'const ' * is_const}fn({arguments}){result} = {path});"
        else:
            binder = "for<'s> " * borrows
            yield f"value!({generics}{binder}fn({', '.join(types)}){result} = {path});"

    def fields(self, kind: Json | str) -> tuple[list[str], bool]:
        """The public fields of a struct or a variant, and whether it has others."""
        if isinstance(kind, str):
            return [], False
        ((_, inner),) = kind.items()
        numbers = inner if isinstance(inner, list) else inner["fields"]
        fields = [self.item(number) for number in numbers if number is not None]
        has_others = (
            None in numbers if isinstance(inner, list) else inner["has_stripped_fields"]
        )
        return [
            f"{each['name']}: {self.type(each['inner']['struct_field'])}"
            for each in fields
        ], has_others

    def shape(
        self, owner: str, path: str, item: Json, kind: Json | str
    ) -> Iterator[str]:
        fields, has_others = self.fields(kind)
        is_open = has_others or "non_exhaustive" in item["attrs"]
        if isinstance(kind, str) and not is_open:
            yield f"value!({owner} = {path});"
        elif fields or not is_open or "variant" in item["inner"]:
            yield f"fields!({owner} = {path} {{ {', '.join(fields)} }}{' ..' * is_open});"

    def data_type(self, path: str, item: Json, inner: Json) -> Iterator[str]:
        owner = self.generics(inner["generics"]) + self.self_type
        if "struct" in item["inner"]:
            yield from self.shape(owner, path, item, inner["kind"])
            return
        variants = [self.item(number) for number in inner["variants"]]
        for variant in variants:
            yield from self.shape(
                owner,
                f"{path}::{variant['name']}",
                variant,
                variant["inner"]["variant"]["kind"],
            )
        if not inner["has_stripped_variants"] and "non_exhaustive" not in item["attrs"]:
            yield f"complete!({owner} = {' | '.join(f'{path}::' + each['name'] for each in variants)});"
        for variant in variants:
            if number := variant["inner"]["variant"]["discriminant"]:
                yield f"const _: () = assert!({path}::{variant['name']} as i128 == {number['value']});"

    def trait(self, path: str, trait: Json) -> Iterator[str]:
        """A program may both call a trait and implement it."""
        members, required = [self.item(number) for number in trait["items"]], []
        self.self_type = "Self"
        for member in members:
            function = member["inner"]["function"]
            if not function["has_body"]:
                inputs = function["sig"]["inputs"]
                arguments = [
                    f"{'self' if name == 'self' else '_'}: {self.type(each)}"
                    for name, each in inputs
                ]
                result = (
                    f" -> {self.type(function['sig']['output'])}"
                    if function["sig"]["output"]
                    else ""
                )
                generics = re.sub(
                    r"^\[(.*)\] $", r"<\1>", self.generics(function["generics"])
                )
                required.append(
                    f"fn {member['name']}{generics}({', '.join(arguments)}){result};"
                )
        yield f"implementable!({path} {{ {' '.join(required)} }});"
        self.self_type = "Own"
        if trait["is_dyn_compatible"]:
            yield f"value!(Option<&dyn {path}> = None);"
        for member in members:
            yield from self.function(
                f"<Own as {path}>::{member['name']}", member["inner"]["function"], []
            )

    def impls(self, path: str, numbers: list[int]) -> Iterator[str]:
        traits: dict[str, list[str]] = defaultdict(list)
        for block in (self.item(number)["inner"]["impl"] for number in numbers):
            if block["blanket_impl"] or block["is_negative"]:
                continue
            members = [self.item(number) for number in block["items"]]
            try:
                self.self_type = self.type(block["for"])
                if (
                    block["trait"]
                    and self.key(block["trait"]["id"])[-1] not in UNSTABLE_TRAITS
                ):
                    chosen = [
                        (each["name"], each["inner"].get("assoc_type"))
                        for each in members
                    ]
                    constraints = tuple(
                        f"{name} = {self.type(each['type'])}"
                        for name, each in chosen
                        if each
                    )
                    bound = self.path(block["trait"], constraints)
                    traits[
                        (self.generics(block["generics"]) or "[] ") + self.self_type
                    ].append(bound)
            except HiddenError as hidden:
                print(f"left out: an impl of {path} with {hidden}", file=sys.stderr)
                continue
            for member in [] if block["trait"] else members:
                # A parameter of the type is inferred, but not one that the impl has fixed.
                base = (
                    f"<{self.self_type}>"
                    if re.search(r"[<,] ?\w", self.self_type)
                    else path
                )
                name = f"{base}::{member['name']}"
                if "function" in member["inner"]:
                    yield from self.function(
                        name, member["inner"]["function"], [block["generics"]]
                    )
                else:
                    yield f"constant!({self.type(member['inner']['assoc_const']['type'])} = {name});"
        for owner, bounds in traits.items():
            yield f"implements!({owner}: {' + '.join(bounds)});"

    def pins(self, path: str, item: Json) -> Iterator[str]:
        ((kind, inner),) = item["inner"].items()
        match kind:
            case "function":
                yield from self.function(path, inner, [])
            case "constant" | "static":
                yield f"{'constant' if kind == 'constant' else 'value'}!({self.type(inner['type'])} = {path});"
            case "type_alias":
                yield f"same!({self.generics(inner['generics'])}{self.applied(path, inner)} = {self.type(inner['type'])});"
            case "struct" | "enum":
                self.self_type = self.applied(path, inner)
                yield from self.data_type(path, item, inner)
                yield from self.impls(path, inner["impls"])
            case "trait":
                yield from self.trait(path, inner)
                blocks = {
                    number: self.item(number)["inner"]["impl"]["for"]
                    for number in inner["implementations"]
                }
                ours = [
                    number for number, each in blocks.items() if self.is_public(each)
                ]
                yield from self.impls(
                    path, [number for number in blocks if number not in ours]
                )
            case _:
                yield f"exists!({path});"

    def is_public(self, node: Json) -> bool:
        return (
            "resolved_path" in node
            and self.key(node["resolved_path"]["id"]) in self.public
        )

    def applied(self, path: str, inner: Json) -> str:
        return path + angled([each["name"] for each in inner["generics"]["params"]])

    def second_path(self, path: str, first: str, item: Json) -> str:
        ((kind, inner),) = item["inner"].items()
        if kind in ("struct", "enum", "type_alias"):
            sides = " = ".join(self.applied(each, inner) for each in (path, first))
            return f"same!({self.generics(inner['generics'])}{sides});"
        return f"exists!({path});"


def main() -> None:
    public: dict[Key, str] = {}
    crates = [
        Crate(json.loads(Path(sys.argv[1], f"{name}.json").read_bytes()), public)
        for name in CRATES
    ]
    defined = {
        crate.key(int(number)): (crate, item)
        for crate in crates
        for number, item in crate.data["index"].items()
        if item["crate_id"] == 0 and number in crate.data["paths"]
    }
    found: list[tuple[str, Key]] = []
    for name, root in zip(CRATES, crates, strict=True):
        public[root.key(root.data["root"])] = name
        modules = deque([(name, root, root.item(root.data["root"]))])
        while modules:
            prefix, crate, module = modules.popleft()
            for item in map(crate.item, module["inner"]["module"]["items"]):
                export = item["inner"].get("use")
                if export and export["is_glob"]:
                    modules.append((prefix, *defined[crate.key(export["id"])]))
                    continue
                path, key = (
                    f"{prefix}::{(export or item)['name']}",
                    crate.key((export or item)["id"]),
                )
                if key not in defined:
                    print(f"left out: {path}", file=sys.stderr)
                    continue
                found.append((path, key))
                public.setdefault(key, path)
                if key[0] == "module":
                    modules.append((path, *defined[key]))
    print(
        "// Written by scripts/pin_api.py. A line that no longer compiles is a broken promise: do not edit it."
    )
    print("\n/// Stands for a program's own type.\nstruct Own;")
    for path, key in sorted(found):
        crate, item = defined[key]
        if path == public[key]:
            print("", *crate.pins(path, item), sep="\n")
        else:
            print(crate.second_path(path, public[key], item))


if __name__ == "__main__":
    main()
