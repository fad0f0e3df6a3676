"""What a heading suggests about its column. It is only evidence, to weigh beside the data."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache

_PARENT = (
    r"parent|reports? ?to|reporting to|manager|supervisor|\bmgr|\bboss|superior"
    r"|\b(belongs to|part of|pid)\b"
)
_ID = r"id|ids|ref|reference|code|key|number|num|no|nr|uid|guid"
_THING = r"node|unit|post|child|team|department|dept|org|organi[sz]ation"
_PERSON = r"name|employee|emp|worker|person|staff|position|e ?mail"
_PLAIN = re.compile(
    rf"({_PARENT}|{_ID}|{_THING}|{_PERSON}|line|direct|immediate|current|senior|work|full|s)+"
)


@lru_cache(1 << 12)
def words(heading: str) -> str:
    """A heading as lower-case words: ``ParentID`` and ``parent_id`` give ``parent id``."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower()))


def _says(pattern: str) -> Callable[[str], bool]:
    search = re.compile(pattern).search
    return lambda heading: bool(search(words(heading.replace("#", " number "))))


parent = _says(_PARENT)
child = _says(r"^(child|target|to|subordinate)\b")
source = _says(r"^(source|from)\b")
path = _says(
    r"(path|\b(wbs|outline( number)?|hierarchy|lineage|breadcrumbs?|taxonomy))( (?!level)\w+)?$"
    r"|^(file|folder|directory)$"
)
level = _says(r"^(\w+ )*(level|lvl|tier|l|title) ?\d+( name)?$")
identifier = _says(rf"\b({_ID})\b|^({_PERSON}|{_THING})id$")
thing = _says(rf"\b({_THING})\b")
person = _says(rf"\b({_PERSON})\b")
node = _says(rf"^(id|leaf|tip|{_THING}|{_PERSON})( ?({_ID}|name))?$")
row_number = _says(r"^(unnamed \d+|(row|line|seq|serial|s|sl)? ?(number|num|no|id)?|index|x|1)$")
task = _says(r"^(task|job|project|role|profession|activity|skill)s?( ?(id|name))?$")
label = _says(r"^(true )?(label|class|category|type|group|tax(on|a)|species|genus|family)$")
weight = _says(r"^(weight|score|value|cost|profit|benefit|fte|amount|hour|rating)s?$")
text = _says(r"\b(name|title|label|description|notes?|comments?|remarks?)$")
depth = _says(
    r"^(\w+ )?(level|lvl|depth|indent(ation)?|outlinelevel|\w*ebene|niveau|nivel|livello)$"
)
outline_depth = _says(r"outline|indent|wbs|hierarchy|gliederung")
no_task = _says(r"^(.+ (id|ref|reference)|unnamed \d+|(grand |row )?total)$")


def _word_for(anywhere: str, last: str) -> Callable[[str], str]:
    """The word that is found, or "". Those of ``last`` must be the noun that a phrase is about:
    Floor area (m2) describes the rows, and Area survey is a task."""
    unit = r"\d+|eur|usd|gbp|kg|m2|pcs|days|hours|pct"
    ending = rf"s?( ({unit}))*( (of|per|in|on)\b.*)?$"
    search = re.compile(rf"\b(?:(?:{anywhere})\b|(?:{last})(?={ending}))").search

    def word(heading: str) -> str:
        phrases = re.split(r"[(\[]", heading.replace("#", " number "))
        found = next(filter(None, (search(words(phrase)) for phrase in phrases)), None)
        return found[0] if found else ""

    return word


attribute = _word_for(
    r"salary|salaries|wages?|bonus|tenure|headcount|zip|sqm|sq ft|population|fte|latitude|longitude"
    r"|predecessors|successors|ancestors|descendants|qty|quantity|menge|anzahl|cantidad|quantité"
    r"|taxid|lead time|time spent|on hand|in stock|(original|remaining|time) estimate"
    r"|story points?|(remaining|completed) work|lft|rgt|^(usage|pieces|pcs|units|effort)$"
    r"|^(is|has|num)(?= )|^(all|sum|mean|average|subtotal|n|freq)$",
    r"pay|age|grade|level|lvl|depth|phone|size|seat|capacity|area|floor|budget|year|count|duration"
    r"|complete|rank|order|index|length|distance|priority|children|points|version|position|pos"
    r"|seq|sequence|volume|mass|height|width|flag|active|enabled|disabled|status|type|votes"
    r"|watchers|progress|balance|number|no|nr",
)
measure = _word_for(r"fraction|percent|percentage", r"price|cost|weight|amount|hours|rate")


def names_a_node(heading: str) -> bool:
    return identifier(heading) or thing(heading) or person(heading)


def is_plain_parent(heading: str, key: str) -> bool:
    """Whether it says no more than "the parent's key", as ``Previous Manager`` does.

    >>> is_plain_parent("Reports to Senior Post", "Ref"), is_plain_parent("Old Manager", "Name")
    (True, False)
    """
    rest = re.sub(rf"\w*({_PARENT})\w*", " ", words(heading)).split()
    return all(_PLAIN.fullmatch(word) for word in set(rest) - set(words(key).split()))


def refers_to(heading: str, key: str) -> bool:
    """Whether a parent's heading names this key, as ``ParentUnitKey`` does ``UnitKey``."""
    if source(heading):
        return child(key)
    if words(key) in ("id", "child", "child id"):
        return words(heading) in ("parent", "parent id")
    return bool(words(key)) and set(words(key).split()) <= set(words(heading).split())
