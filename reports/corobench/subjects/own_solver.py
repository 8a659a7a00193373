"""corobeam as the subject, with each case's own formulation or with one that stands in."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import corobeam
from corobeam import Convergence, Formulation, InputError, Model, Result
from corobench.case import settings
from corobench.case.features import features
from corobench.case.records import Case, PointsStudy, Study
from corobench.case.schema import BUILT_IN, FORMULATIONS, SPANNING
from corobench.foreign import Lost
from corobench.subjects import planes, stalls, stand_in
from corobench.subjects.plug_ins import blame, formulations
from corobench.subjects.plug_ins.guard import (
    UNLIMITED,
    Allowance,
    Breach,
    Crawling,
    Guard,
    OutOfTime,
)
from corobench.subjects.subject import Job, Subject, Sweep, Unsupported

# κGA L²/EI of a section that is to be rigid in shear. Shear then adds about 1e-6 to a deflection.
_SHEAR_RIGID = 1e7
# Where fibres yield, that much stalls Newton's method: the least error in the shear strain yields
# them all. It stalls in space too. Those cases' tolerances are coarser, and shear adds under 1e-4.
_SHEAR_STIFF = 1e5


@dataclass(frozen=True)
class Corobeam(Subject):
    #: A name from `formulations.canonical`.
    formulation: str | None = None
    #: What a stand-in may use on one analysis.
    allowance: Allowance = UNLIMITED
    #: The plane to which an element in space is held, so that it can solve a plane frame.
    plane: str = ""
    outside = False

    @property
    def name(self) -> str:
        chosen = self.formulation and formulations.short_name(self.formulation)
        return f"corobeam with {chosen}" if chosen else "corobeam"

    @property
    def isolated(self) -> bool:
        return self.formulation is not None and formulations.is_plug_in(self.formulation)

    def explain(self, lost: Lost) -> str:
        return lost.told_of(blame.place_of_loss(lost))

    def stands_in(self, model: Model) -> bool:
        return self.formulation not in (None, model.analysis.formulation)

    def job(self, case: Case, variant: str, model: Model) -> Job:
        if self.formulation is None or not self.stands_in(model):
            return Job(Corobeam(), model)
        element, kind = _element(self.formulation, model), model.analysis.type
        if kind == "path" or (kind == "buckling" and model.in_space):
            _require_its_kind(element, model)
        with_shear = model.analysis.formulation == "timoshenko"
        if kind != "path":
            if self.formulation in BUILT_IN and element.shear_flexible == with_shear:
                return Job(Corobeam(), model)
            raise Unsupported(f"a {kind} analysis uses closed-form members, and not this element")
        if self.formulation not in BUILT_IN and not settings.element_count(model):
            raise Unsupported("the frame has only truss bars, which do not use this element")
        if with_shear and not element.shear_flexible:
            raise Unsupported("the references include shear strain, and this element has none")
        if case.needs_fibres and settings.is_plastic(model):
            if element.plastic_hinges:
                raise Unsupported("the references let yield spread, and this element has hinges")
            if not element.axial_interaction:
                raise Unsupported("in the references N and M interact, and in this element not")
        if "plastic-hinges" in features(model) and self.formulation not in SPANNING:
            raise Unsupported("the mesh is for an element that finds its hinges anywhere along it")
        coarse = case.limit_analysis and self.formulation in SPANNING
        job = self._on_a_mesh(self.formulation, model, 1 if coarse else case.refine)
        if not self.isolated:
            return job
        unrefined = self._on_a_mesh(self.formulation, model, 1) if case.limit_analysis else None
        if with_shear or unrefined or model.in_space:
            return replace(job, options=stand_in.Terms(with_shear, unrefined, model.in_space))
        return job

    def _on_a_mesh(self, name: str, model: Model, refine: int) -> Job:
        remarks = []
        if refine > 1 and (count := settings.element_count(model)):
            model = settings.with_elements(model, refine * count)
            remarks.append(f"the case's mesh refined {refine} times")
        if formulations.load(name).shear_flexible and model.analysis.formulation != "timoshenko":
            model = _rigid_in_shear(model)
            remarks.append("sections made rigid in shear, as the references assume")
        job = job_with(name, model)
        # A guard would hide from the solver that an element feels its loads.
        unwatched = name in SPANNING or (name in BUILT_IN and self.allowance == UNLIMITED)
        return Job(job.subject if unwatched else self, job.model, remark="; ".join(remarks))

    def run(self, job: Job) -> Result:
        if self.formulation and self.isolated:
            plug_in = formulations.load(self.formulation)
            return self._run_by(partial(stand_in.solve, plug_in, job), job)
        return self._run_by(partial(corobeam.solve, check_mesh=False), job)

    def measured(self, job: Job, converge: bool) -> tuple[Result, Convergence | None]:
        """As `run`, with a remark on a coarse mesh; or the result of one that has converged."""
        studies: list[Convergence] = []

        def converged(model: Model, formulation: type[Formulation] | None = None) -> Result:
            studies.append(corobeam.converge(model, formulation=formulation))
            return studies[0].result

        result = self._run_by(converged if converge else corobeam.solve, job)
        return result, studies[0] if studies else None

    def _run_by(self, solve: Callable[..., Result], job: Job) -> Result:
        """`solve` takes a model, and `formulation`, as `corobeam.solve` does."""
        if self.formulation is None:
            return solve(job.model)
        guard = Guard(_element(self.formulation, job.model), self.allowance)
        element = guard.element if self.allowance == UNLIMITED else stalls.watched(guard.element)
        try:
            result = solve(job.model, formulation=planes.in_a_plane(element, self.plane))
        except Crawling as reason:
            result = Result(status="incomplete", message=str(reason))
        except OutOfTime as reason:
            raise Unsupported(str(reason)) from None
        except InputError as error:
            if guard.not_finite and not isinstance(error, Breach):
                raise Breach(guard.not_finite) from None
            raise
        except (ArithmeticError, ValueError, RuntimeError) as error:  # An element can be so wrong.
            result = Result(status="incomplete", message=f"the solver cannot go on: {error}")
        if result.status != "complete" and guard.not_finite:
            return replace(result, message=f"{result.message}; {guard.not_finite}")
        if result.status != "complete" and guard.rejection not in result.message:
            return replace(result, message=f"{result.message}; on the way, {guard.rejection}")
        return result

    def sweeps(self, study: Study, model: Model) -> Iterator[Sweep]:
        chosen = self.formulation
        if isinstance(study, PointsStudy):
            name = chosen or model.analysis.formulation
            if name == "plastic-hinge":  # It has the section's exact plastic moment.
                return
            jobs = {n: job_with(name, settings.with_points(model, n)) for n in study.points}
            yield Sweep(name, "points", jobs)
            if study.along and formulations.load(name).points_along > 1:
                models = {n: settings.with_points_along(model, n) for n in study.along}
                yield Sweep(name, "along", {n: job_with(name, it) for n, it in models.items()})
            return
        for name in (chosen,) if chosen else study.formulations:
            element = _element(name, model)
            meshes = study.elements + (study.finer if element.order < 4 else ())
            jobs = {n: job_with(name, settings.with_elements(model, n)) for n in meshes}
            order = study.orders.get(name)
            if study.orders and name not in study.formulations:
                # A newcomer is held to the order that it claims, as far as this quantity allows.
                order = min(element.order, max(study.orders.values()))
            yield Sweep(name, "elements", jobs, element.shear_flexible, order)

    def warm_up(self) -> None:
        """Fill the cache of kernels here, so that the workers do not each compile them."""
        bar = {"nodes": ["a", "b"], "section": "s", "material": "m"}
        for name, control in zip(FORMULATIONS, ("arc-length", "ramm", "load"), strict=True):
            model = corobeam.Model(
                nodes={"a": [0, 0], "b": [1, 0]},
                materials={"m": {"E": 1}},
                sections={"s": {"area": 1, "inertia": 1}},
                members={"beam": bar, "tie": {**bar, "type": "truss"}},
                supports={"a": {"fixed": ["ux", "uy", "rz"]}},
                loads=[{"node": "b", "fx": 1}],
                analysis={
                    "type": "path",
                    "formulation": name,
                    "control": control,
                    "until": {"b.ux": 0.1},
                },
            )
            corobeam.solve(model, check_mesh=False)


def job_with(formulation: str, model: Model) -> Job:
    """The model as it is, but for its formulation. May raise `Unsupported`."""
    if model.analysis.type == "path" or (model.in_space and formulation in SPANNING):
        _require_its_kind(_element(formulation, model), model)
    if formulation in BUILT_IN:
        return Job(Corobeam(), settings.with_formulation(model, formulation))
    if model.analysis.type != "path":
        raise Unsupported(f"a {model.analysis.type} analysis cannot use a plug-in; give a path")
    if settings.is_plastic(model) and not formulations.load(formulation).plastic:
        raise Unsupported("the frame yields, and this element is elastic only")
    return Job(Corobeam(formulation), model)


def _element(name: str, model: Model) -> type[Formulation]:
    return formulations.load(name, in_space=model.in_space)


def _require_its_kind(element: type[Formulation], model: Model) -> None:
    if model.in_space and not element.in_space:
        raise Unsupported("the frame is in space, and this element is for plane frames")
    if element.in_space and not model.in_space:
        raise Unsupported("the frame is plane, and this element is for frames in space")


def _rigid_in_shear(model: Model) -> Model:
    size = settings.frame_size(model)
    rigid = _SHEAR_STIFF if settings.is_plastic(model) or model.in_space else _SHEAR_RIGID
    sections = {}
    for member in model.members.values():
        if member.type == "beam":
            section = model.sections[member.section].properties
            material = model.materials[member.material]
            inertia = max(section.inertia, section.inertia_y if model.in_space else 0)
            wanted = rigid * material.E * inertia / size**2
            factor = max(wanted / (material.G * section.area), section.shear_factor)
            sections[member.section] = {"shear_factor": factor}
    return settings.changed(model, sections=sections)
