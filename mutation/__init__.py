"""Measuring the audit by mutation: `nox -s mutation`.

One token at a time is changed in the plane elements of `mutants.FILES`, which takes about four
minutes of one core. An oracle that knows nothing of the audit says whether that changes a result,
and if so the audit must catch it. A survivor can be a sound element, as `points_along = 3` for 2
is. The counts vary by a few, and a mutant may print an error of memory, since some mutants in C
reach beyond an array. The score flatters in two ways: many mutants only crash or break the
interface, and the audit's checks were chosen with these very mutants in view.
"""
