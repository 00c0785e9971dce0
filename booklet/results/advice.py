"""What the architect should know before issuing the papers."""

from booklet.results.model import Result

# A range of trim that costs less KG than this, in metres, is not worth a step on the sheet.
_COSTLY_TRIM = 0.15
# In degrees: the most that the IS Code accepts before an inclining test.
_NOTICEABLE_LIST = 0.5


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
    if (light := result.lightship.floating) and abs(light.list or 0) > _NOTICEABLE_LIST:
        notes.append(f"Empty, she lists {abs(light.list or 0):.1f}°. The limits allow for it.")
    for condition in result.conditions:
        name, pencil = condition.loading.name, condition.pencil
        if condition.full.passes and pencil.verdict != "SAFE":
            why = pencil.reason.replace("_", " ")
            notes.append(f'"{name}" passes in full, but is {pencil.verdict} on paper ({why}).')
        if condition.full.submerges_load_line:
            notes.append(f'"{name}" puts her load line under water.')
    return notes
