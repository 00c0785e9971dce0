"""What the architect should know before issuing the papers."""

from booklet.results.model import Result

# A range of trim that costs less KG than this, in metres, is not worth a step on the sheet.
_COSTLY_TRIM = 0.15


def advice(result: Result) -> list[str]:
    vessel, limits, notes = result.vessel, result.limits, []
    if not vessel.openings:
        notes.append("No [[openings]] are given, so the limits assume that she never floods.")
    if (end := limits.deep_end) is not None:
        notes.append(
            f"Stability ends the range at {end.displacement:.1f} t, short of the load line. "
            f"Any deeper, {end.reason}."
        )
    if (end := limits.light_end) is not None:
        notes.append(f"The range begins at {end.displacement:.1f} t. Any lighter, {end.reason}.")
    costliest = max(limits.usable, key=lambda row: row.trim_cost)
    if vessel.trims is None and costliest.trim_cost > _COSTLY_TRIM:
        notes.append(
            f"Covering every trim that she can be loaded to costs {costliest.trim_cost:.2f} m of "
            f"KG at {costliest.displacement:.1f} t, where a trim of {costliest.governing_trim:.2f} "
            "m governs. A narrower range, under [limits] trims, would allow more cargo."
        )
    notes += [
        f'The pencil sheet calls "{condition.loading.name}" {condition.pencil.verdict}, though '
        "it passes in full."
        for condition in result.conditions
        if condition.full.passes and condition.pencil.verdict != "SAFE"
    ]
    return notes
