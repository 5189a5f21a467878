"""One function for each command. `xcavity bindings` writes this file from the table of commands."""
from __future__ import annotations

from typing import Sequence

from ._result import Result, run
from ._types import Axis, Data, Named, Path, Paths, Progress, Sample, Span, Table, Texts, Value, Words

__all__ = [
    "material", "rocking", "minima", "modes", "field", "spectrum", "scheme", "poles", "time", "excite", "data",
    "fano", "fit", "posterior", "design", "sweep", "merge",
]


def material(
    formula: str,
    *,
    density: Value | None = None,
    energy: Axis | None = None,
    out: Paths | None = None,
    title: Value | None = None,
    scale: Value | None = None,
    size: Value | None = None,
    quantity: Words | None = None,
    progress: Progress = None,
) -> Result:
    """Gives δ and β of a material.

    Args:
        formula: as Fe2O3
        density: in g/cm³; elements and common compounds have one built in
        energy: photon energies in keV; by default the resonance, or 14.4125
        out: write .csv, .json, .h5, .ort, .png, .svg or .pdf, or from a search the sample as .yaml; repeatable
        title: of the figure, in place of the stack
        scale: of the figure's values: log or linear
        size: of the figure: column (86mm), page (178mm), a width, or both as 86x60mm
        quantity: the columns that the figure shows, as shift_1_1,R0
        progress: hears the finished share and a fit's best cost, in place of the bar; False for neither
    """
    return run("material", locals())


def rocking(
    sample: Sample,
    *,
    angle: Axis | None = None,
    energy: Axis | None = None,
    signal: Value | None = None,
    layer: Words | None = None,
    polarization: Value | None = None,
    analyzer: Value | None = None,
    divergence: Value | None = None,
    beam_height: Value | None = None,
    sample_length: Value | None = None,
    resolution: Value | None = None,
    method: Words | None = None,
    modes: Words | None = None,
    no_heuristics: bool = False,
    set: Named | None = None,
    threads: int | None = None,
    out: Paths | None = None,
    title: Value | None = None,
    scale: Value | None = None,
    size: Value | None = None,
    quantity: Words | None = None,
    progress: Progress = None,
) -> Result:
    """Gives the reflection off resonance, against the angle.

    Args:
        sample: a stack, the path of a sample file, or such a file's content as a dict
        angle: grazing angles in mrad; also deg, min3 for the third rocking minimum, or mode2 for the second mode
        energy: photon energies in keV; by default the resonance, or 14.4125
        signal: reflection (default), transmission, nuclear-absorption or electronic-absorption
        layer: the layers that absorb, from 1 at the top, as 3,5; by default all
        polarization: sigma (default), pi, plus, minus, an angle from sigma as 45deg, or unpolarized
        analyzer: the polarization that is detected; by default both are
        divergence: of the beam, in mrad
        beam_height: the beam's FWHM in mm, for the footprint
        sample_length: in mm, for the footprint
        resolution: the FWHM of a spread of sin θ, as a share of it: 5%
        method: layers, wide-angle, green, few-mode, phenomenological; `spectrum` overlays a list, as layers,green
        modes: the mode set, as 1-5,9; by default one that converges
        no_heuristics: fit the phenomenological model without its dispersion and envelope factors
        set: NAME=X: hold a parameter at a value or a material; repeatable
        threads: the most threads to use; by default one for each core
        out: write .csv, .json, .h5, .ort, .png, .svg or .pdf, or from a search the sample as .yaml; repeatable
        title: of the figure, in place of the stack
        scale: of the figure's values: log or linear
        size: of the figure: column (86mm), page (178mm), a width, or both as 86x60mm
        quantity: the columns that the figure shows, as shift_1_1,R0
        progress: hears the finished share and a fit's best cost, in place of the bar; False for neither
    """
    return run("rocking", locals())


def minima(
    sample: Sample,
    *,
    count: int | None = None,
    energy: Axis | None = None,
    method: Words | None = None,
    set: Named | None = None,
    threads: int | None = None,
    out: Paths | None = None,
    title: Value | None = None,
    scale: Value | None = None,
    size: Value | None = None,
    quantity: Words | None = None,
    progress: Progress = None,
) -> Result:
    """Gives the minima of the rocking curve.

    Args:
        sample: a stack, the path of a sample file, or such a file's content as a dict
        count: how many minima to find; 5 by default
        energy: photon energies in keV; by default the resonance, or 14.4125
        method: layers, wide-angle, green, few-mode, phenomenological; `spectrum` overlays a list, as layers,green
        set: NAME=X: hold a parameter at a value or a material; repeatable
        threads: the most threads to use; by default one for each core
        out: write .csv, .json, .h5, .ort, .png, .svg or .pdf, or from a search the sample as .yaml; repeatable
        title: of the figure, in place of the stack
        scale: of the figure's values: log or linear
        size: of the figure: column (86mm), page (178mm), a width, or both as 86x60mm
        quantity: the columns that the figure shows, as shift_1_1,R0
        progress: hears the finished share and a fit's best cost, in place of the bar; False for neither
    """
    return run("minima", locals())


def modes(
    sample: Sample,
    *,
    angle: Axis | None = None,
    energy: Axis | None = None,
    method: Words | None = None,
    ensembles: int | None = None,
    levels: Value | None = None,
    set: Named | None = None,
    threads: int | None = None,
    out: Paths | None = None,
    title: Value | None = None,
    scale: Value | None = None,
    size: Value | None = None,
    progress: Progress = None,
) -> Result:
    """Gives the cavity's own modes in a range of angles; at one angle, each one's share of the scheme.

    Args:
        sample: a stack, the path of a sample file, or such a file's content as a dict
        angle: a range of grazing angles in mrad, as 2:6, or one angle; also deg, min3 or mode2
        energy: photon energies in keV; by default the resonance, or 14.4125
        method: layers, wide-angle, green, few-mode, phenomenological; `spectrum` overlays a list, as layers,green
        ensembles: ensembles per resonant layer; by default 1 in a scheme, and converged in a spectrum
        levels: lines (default), or ensembles for one level each, as if the nuclei were unsplit
        set: NAME=X: hold a parameter at a value or a material; repeatable
        threads: the most threads to use; by default one for each core
        out: write .csv, .json, .h5, .ort, .png, .svg or .pdf, or from a search the sample as .yaml; repeatable
        title: of the figure, in place of the stack
        scale: of the figure's values: log or linear
        size: of the figure: column (86mm), page (178mm), a width, or both as 86x60mm
        progress: hears the finished share and a fit's best cost, in place of the bar; False for neither
    """
    return run("modes", locals())


def field(
    sample: Sample,
    *,
    angle: Axis | None = None,
    depth: Axis | None = None,
    detuning: Axis | None = None,
    energy: Axis | None = None,
    polarization: Value | None = None,
    method: Words | None = None,
    ensembles: int | None = None,
    set: Named | None = None,
    threads: int | None = None,
    out: Paths | None = None,
    title: Value | None = None,
    scale: Value | None = None,
    size: Value | None = None,
    quantity: Words | None = None,
    progress: Progress = None,
) -> Result:
    """Gives the field against the depth.

    Args:
        sample: a stack, the path of a sample file, or such a file's content as a dict
        angle: grazing angles in mrad; also deg, min3 for the third rocking minimum, or mode2 for the second mode
        depth: depths in nm, from the surface down
        detuning: detunings in linewidths γ; also mm/s, neV, eV
        energy: photon energies in keV; by default the resonance, or 14.4125
        polarization: sigma (default), pi, plus, minus, an angle from sigma as 45deg, or unpolarized
        method: layers, wide-angle, green, few-mode, phenomenological; `spectrum` overlays a list, as layers,green
        ensembles: ensembles per resonant layer; by default 1 in a scheme, and converged in a spectrum
        set: NAME=X: hold a parameter at a value or a material; repeatable
        threads: the most threads to use; by default one for each core
        out: write .csv, .json, .h5, .ort, .png, .svg or .pdf, or from a search the sample as .yaml; repeatable
        title: of the figure, in place of the stack
        scale: of the figure's values: log or linear
        size: of the figure: column (86mm), page (178mm), a width, or both as 86x60mm
        quantity: the columns that the figure shows, as shift_1_1,R0
        progress: hears the finished share and a fit's best cost, in place of the bar; False for neither
    """
    return run("field", locals())


def spectrum(
    sample: Sample,
    *,
    angle: Axis | None = None,
    detuning: Axis | None = None,
    phase: bool = False,
    signal: Value | None = None,
    layer: Words | None = None,
    source: Table | None = None,
    polarization: Value | None = None,
    analyzer: Value | None = None,
    divergence: Value | None = None,
    beam_height: Value | None = None,
    sample_length: Value | None = None,
    method: Words | None = None,
    ensembles: int | None = None,
    modes: Words | None = None,
    coupling_fit: int | None = None,
    no_heuristics: bool = False,
    set: Named | None = None,
    threads: int | None = None,
    out: Paths | None = None,
    title: Value | None = None,
    scale: Value | None = None,
    size: Value | None = None,
    quantity: Words | None = None,
    progress: Progress = None,
) -> Result:
    """Gives the nuclear spectrum, or a map over angles.

    Args:
        sample: a stack, the path of a sample file, or such a file's content as a dict
        angle: grazing angles in mrad; also deg, min3 for the third rocking minimum, or mode2 for the second mode
        detuning: detunings in linewidths γ; also mm/s, neV, eV
        phase: add the phase and the group delay
        signal: reflection (default), transmission, nuclear-absorption or electronic-absorption
        layer: the layers that absorb, from 1 at the top, as 3,5; by default all
        source: the source's line: lorentzian:3, lorentzian2:3 or gaussian:3 with the FWHM in γ, or @file
        polarization: sigma (default), pi, plus, minus, an angle from sigma as 45deg, or unpolarized
        analyzer: the polarization that is detected; by default both are
        divergence: of the beam, in mrad
        beam_height: the beam's FWHM in mm, for the footprint
        sample_length: in mm, for the footprint
        method: layers, wide-angle, green, few-mode, phenomenological; `spectrum` overlays a list, as layers,green
        ensembles: ensembles per resonant layer; by default 1 in a scheme, and converged in a spectrum
        modes: the mode set, as 1-5,9; by default one that converges
        coupling_fit: the paper's method 1, 2 or 3 (default) for the phenomenological couplings
        no_heuristics: fit the phenomenological model without its dispersion and envelope factors
        set: NAME=X: hold a parameter at a value or a material; repeatable
        threads: the most threads to use; by default one for each core
        out: write .csv, .json, .h5, .ort, .png, .svg or .pdf, or from a search the sample as .yaml; repeatable
        title: of the figure, in place of the stack
        scale: of the figure's values: log or linear
        size: of the figure: column (86mm), page (178mm), a width, or both as 86x60mm
        quantity: the columns that the figure shows, as shift_1_1,R0
        progress: hears the finished share and a fit's best cost, in place of the bar; False for neither
    """
    return run("spectrum", locals())


def scheme(
    sample: Sample,
    *,
    angle: Axis | None = None,
    energy: Axis | None = None,
    polarization: Value | None = None,
    levels: Value | None = None,
    method: Words | None = None,
    ensembles: int | None = None,
    modes: Words | None = None,
    coupling_fit: int | None = None,
    no_heuristics: bool = False,
    operators: Path | None = None,
    set: Named | None = None,
    threads: int | None = None,
    out: Paths | None = None,
    title: Value | None = None,
    scale: Value | None = None,
    size: Value | None = None,
    quantity: Words | None = None,
    progress: Progress = None,
) -> Result:
    """Gives the level scheme: shifts, decay rates and drive.

    Args:
        sample: a stack, the path of a sample file, or such a file's content as a dict
        angle: grazing angles in mrad; also deg, min3 for the third rocking minimum, or mode2 for the second mode
        energy: photon energies in keV; by default the resonance, or 14.4125
        polarization: sigma (default), pi, plus, minus, an angle from sigma as 45deg, or unpolarized
        levels: lines (default), or ensembles for one level each, as if the nuclei were unsplit
        method: layers, wide-angle, green, few-mode, phenomenological; `spectrum` overlays a list, as layers,green
        ensembles: ensembles per resonant layer; by default 1 in a scheme, and converged in a spectrum
        modes: the mode set, as 1-5,9; by default one that converges
        coupling_fit: the paper's method 1, 2 or 3 (default) for the phenomenological couplings
        no_heuristics: fit the phenomenological model without its dispersion and envelope factors
        operators: also write the Hamiltonian and the jump operators, as .json
        set: NAME=X: hold a parameter at a value or a material; repeatable
        threads: the most threads to use; by default one for each core
        out: write .csv, .json, .h5, .ort, .png, .svg or .pdf, or from a search the sample as .yaml; repeatable
        title: of the figure, in place of the stack
        scale: of the figure's values: log or linear
        size: of the figure: column (86mm), page (178mm), a width, or both as 86x60mm
        quantity: the columns that the figure shows, as shift_1_1,R0
        progress: hears the finished share and a fit's best cost, in place of the bar; False for neither
    """
    return run("scheme", locals())


def poles(
    sample: Sample,
    *,
    angle: Axis | None = None,
    energy: Axis | None = None,
    polarization: Value | None = None,
    levels: Value | None = None,
    method: Words | None = None,
    ensembles: int | None = None,
    modes: Words | None = None,
    coupling_fit: int | None = None,
    no_heuristics: bool = False,
    analyzer: Value | None = None,
    set: Named | None = None,
    threads: int | None = None,
    out: Paths | None = None,
    title: Value | None = None,
    scale: Value | None = None,
    size: Value | None = None,
    quantity: Words | None = None,
    progress: Progress = None,
) -> Result:
    """Gives the poles of the spectrum, widest first.

    Args:
        sample: a stack, the path of a sample file, or such a file's content as a dict
        angle: grazing angles in mrad; also deg, min3 for the third rocking minimum, or mode2 for the second mode
        energy: photon energies in keV; by default the resonance, or 14.4125
        polarization: sigma (default), pi, plus, minus, an angle from sigma as 45deg, or unpolarized
        levels: lines (default), or ensembles for one level each, as if the nuclei were unsplit
        method: layers, wide-angle, green, few-mode, phenomenological; `spectrum` overlays a list, as layers,green
        ensembles: ensembles per resonant layer; by default 1 in a scheme, and converged in a spectrum
        modes: the mode set, as 1-5,9; by default one that converges
        coupling_fit: the paper's method 1, 2 or 3 (default) for the phenomenological couplings
        no_heuristics: fit the phenomenological model without its dispersion and envelope factors
        analyzer: the polarization that is detected; by default both are
        set: NAME=X: hold a parameter at a value or a material; repeatable
        threads: the most threads to use; by default one for each core
        out: write .csv, .json, .h5, .ort, .png, .svg or .pdf, or from a search the sample as .yaml; repeatable
        title: of the figure, in place of the stack
        scale: of the figure's values: log or linear
        size: of the figure: column (86mm), page (178mm), a width, or both as 86x60mm
        quantity: the columns that the figure shows, as shift_1_1,R0
        progress: hears the finished share and a fit's best cost, in place of the bar; False for neither
    """
    return run("poles", locals())


def time(
    sample: Sample,
    *,
    angle: Axis | None = None,
    time: Axis | None = None,
    window: Span | None = None,
    time_resolution: Value | None = None,
    bunch_spacing: Value | None = None,
    time_offset: Value | None = None,
    reference: Path | None = None,
    doppler: Axis | None = None,
    signal: Value | None = None,
    polarization: Value | None = None,
    analyzer: Value | None = None,
    divergence: Value | None = None,
    beam_height: Value | None = None,
    sample_length: Value | None = None,
    method: Words | None = None,
    ensembles: int | None = None,
    modes: Words | None = None,
    coupling_fit: int | None = None,
    no_heuristics: bool = False,
    set: Named | None = None,
    threads: int | None = None,
    out: Paths | None = None,
    title: Value | None = None,
    scale: Value | None = None,
    size: Value | None = None,
    quantity: Words | None = None,
    progress: Progress = None,
) -> Result:
    """Gives the delayed response to a short pulse.

    Args:
        sample: a stack, the path of a sample file, or such a file's content as a dict
        angle: grazing angles in mrad; also deg, min3 for the third rocking minimum, or mode2 for the second mode
        time: times after the pulse in ns; also tau
        window: first:last in ns; gives the delayed counts in it, against the angle or the drive
        time_resolution: of the detector, in ns
        bunch_spacing: the time between pulses in ns; the light of other pulses adds in
        time_offset: the true time less the nominal one, in ns
        reference: a foil on a drive, ahead of the sample
        doppler: how far the drive moves the reference's lines up, in γ; also mm/s
        signal: reflection (default), transmission, nuclear-absorption or electronic-absorption
        polarization: sigma (default), pi, plus, minus, an angle from sigma as 45deg, or unpolarized
        analyzer: the polarization that is detected; by default both are
        divergence: of the beam, in mrad
        beam_height: the beam's FWHM in mm, for the footprint
        sample_length: in mm, for the footprint
        method: layers, wide-angle, green, few-mode, phenomenological; `spectrum` overlays a list, as layers,green
        ensembles: ensembles per resonant layer; by default 1 in a scheme, and converged in a spectrum
        modes: the mode set, as 1-5,9; by default one that converges
        coupling_fit: the paper's method 1, 2 or 3 (default) for the phenomenological couplings
        no_heuristics: fit the phenomenological model without its dispersion and envelope factors
        set: NAME=X: hold a parameter at a value or a material; repeatable
        threads: the most threads to use; by default one for each core
        out: write .csv, .json, .h5, .ort, .png, .svg or .pdf, or from a search the sample as .yaml; repeatable
        title: of the figure, in place of the stack
        scale: of the figure's values: log or linear
        size: of the figure: column (86mm), page (178mm), a width, or both as 86x60mm
        quantity: the columns that the figure shows, as shift_1_1,R0
        progress: hears the finished share and a fit's best cost, in place of the bar; False for neither
    """
    return run("time", locals())


def excite(
    sample: Sample,
    *,
    angle: Axis | None = None,
    time: Axis | None = None,
    pulse_area: Value | None = None,
    nuclei: Words | None = None,
    rabi: Value | None = None,
    detuning: Axis | None = None,
    drive_time: Axis | None = None,
    drive_rabi: Axis | None = None,
    levels: Value | None = None,
    method: Words | None = None,
    ensembles: int | None = None,
    modes: Words | None = None,
    coupling_fit: int | None = None,
    no_heuristics: bool = False,
    set: Named | None = None,
    threads: int | None = None,
    out: Paths | None = None,
    title: Value | None = None,
    scale: Value | None = None,
    size: Value | None = None,
    quantity: Words | None = None,
    progress: Progress = None,
) -> Result:
    """Gives the nuclei beyond the linear regime.

    Args:
        sample: a stack, the path of a sample file, or such a file's content as a dict
        angle: grazing angles in mrad; also deg, min3 for the third rocking minimum, or mode2 for the second mode
        time: times after the pulse in ns; also tau
        pulse_area: of a short pulse, in units of π
        nuclei: per ensemble, as 3,2, for the exact solution; by default the mean field
        rabi: the Rabi frequency of a constant drive in γ; gives the saturated spectrum
        detuning: detunings in linewidths γ; also mm/s, neV, eV
        drive_time: the times of a drive's envelope in ns
        drive_rabi: its Rabi frequency in γ at each of them; it is linear between, and 0 outside
        levels: lines (default), or ensembles for one level each, as if the nuclei were unsplit
        method: layers, wide-angle, green, few-mode, phenomenological; `spectrum` overlays a list, as layers,green
        ensembles: ensembles per resonant layer; by default 1 in a scheme, and converged in a spectrum
        modes: the mode set, as 1-5,9; by default one that converges
        coupling_fit: the paper's method 1, 2 or 3 (default) for the phenomenological couplings
        no_heuristics: fit the phenomenological model without its dispersion and envelope factors
        set: NAME=X: hold a parameter at a value or a material; repeatable
        threads: the most threads to use; by default one for each core
        out: write .csv, .json, .h5, .ort, .png, .svg or .pdf, or from a search the sample as .yaml; repeatable
        title: of the figure, in place of the stack
        scale: of the figure's values: log or linear
        size: of the figure: column (86mm), page (178mm), a width, or both as 86x60mm
        quantity: the columns that the figure shows, as shift_1_1,R0
        progress: hears the finished share and a fit's best cost, in place of the bar; False for neither
    """
    return run("excite", locals())


def data(
    file: Path | Data,
    *,
    scan: Value | None = None,
    columns: Words | None = None,
    decimal: Value | None = None,
    energy: Axis | None = None,
    out: Paths | None = None,
    title: Value | None = None,
    scale: Value | None = None,
    size: Value | None = None,
    quantity: Words | None = None,
    progress: Progress = None,
) -> Result:
    """Gives a measured file as it was read, or the list of its scans.

    Args:
        file: the path of a measured file, or its columns as arrays
        scan: a scan of the file or a row of its signal; 1-3 or 1,4 adds them up
        columns: by name or by number from 1, as 1,4 or angle,counts
        decimal: point or comma, where the file is ambiguous
        energy: photon energies in keV; by default the resonance, or 14.4125
        out: write .csv, .json, .h5, .ort, .png, .svg or .pdf, or from a search the sample as .yaml; repeatable
        title: of the figure, in place of the stack
        scale: of the figure's values: log or linear
        size: of the figure: column (86mm), page (178mm), a width, or both as 86x60mm
        quantity: the columns that the figure shows, as shift_1_1,R0
        progress: hears the finished share and a fit's best cost, in place of the bar; False for neither
    """
    return run("data", locals())


def fano(
    file: Path | Data,
    *,
    scan: Value | None = None,
    columns: Words | None = None,
    decimal: Value | None = None,
    detuning_unit: Value | None = None,
    isotope: Value | None = None,
    out: Paths | None = None,
    title: Value | None = None,
    scale: Value | None = None,
    size: Value | None = None,
    progress: Progress = None,
) -> Result:
    """Gives the Fano line that fits a measured spectrum.

    Args:
        file: the path of a measured file, or its columns as arrays
        scan: a scan of the file or a row of its signal; 1-3 or 1,4 adds them up
        columns: by name or by number from 1, as 1,4 or angle,counts
        decimal: point or comma, where the file is ambiguous
        detuning_unit: of the file's first column, where its header gives none
        isotope: whose linewidth turns mm/s or neV into γ
        out: write .csv, .json, .h5, .ort, .png, .svg or .pdf, or from a search the sample as .yaml; repeatable
        title: of the figure, in place of the stack
        scale: of the figure's values: log or linear
        size: of the figure: column (86mm), page (178mm), a width, or both as 86x60mm
        progress: hears the finished share and a fit's best cost, in place of the bar; False for neither
    """
    return run("fano", locals())


def fit(
    sample: Sample,
    *,
    seed: int | None = None,
    set: Named | None = None,
    curves: Path | None = None,
    threads: int | None = None,
    out: Paths | None = None,
    title: Value | None = None,
    scale: Value | None = None,
    size: Value | None = None,
    progress: Progress = None,
) -> Result:
    """Gives the parameters that fit the sample file's measurements.

    Args:
        sample: a stack, the path of a sample file, or such a file's content as a dict
        seed: of the search; 0 by default
        set: NAME=X: hold a parameter at a value or a material; repeatable
        curves: also write data, model and residuals, as .csv, .json or .h5
        threads: the most threads to use; by default one for each core
        out: write .csv, .json, .h5, .ort, .png, .svg or .pdf, or from a search the sample as .yaml; repeatable
        title: of the figure, in place of the stack
        scale: of the figure's values: log or linear
        size: of the figure: column (86mm), page (178mm), a width, or both as 86x60mm
        progress: hears the finished share and a fit's best cost, in place of the bar; False for neither
    """
    return run("fit", locals())


def posterior(
    sample: Sample,
    *,
    angle: Span | None = None,
    polarization: Value | None = None,
    method: Words | None = None,
    ensembles: int | None = None,
    levels: Value | None = None,
    modes: Words | None = None,
    ess: int | None = None,
    seed: int | None = None,
    set: Named | None = None,
    curves: Path | None = None,
    samples: Path | None = None,
    threads: int | None = None,
    out: Paths | None = None,
    title: Value | None = None,
    scale: Value | None = None,
    size: Value | None = None,
    progress: Progress = None,
) -> Result:
    """Gives error bars for a fit's parameters, and for the level scheme that they give.

    Args:
        sample: a stack, the path of a sample file, or such a file's content as a dict
        angle: a grazing angle in mrad, min3, mode2 or, for a design, a range as 2:6; also deg
        polarization: sigma (default), pi, plus, minus, an angle from sigma as 45deg, or unpolarized
        method: layers, wide-angle, green, few-mode, phenomenological; `spectrum` overlays a list, as layers,green
        ensembles: ensembles per resonant layer; by default 1 in a scheme, and converged in a spectrum
        levels: lines (default), or ensembles for one level each, as if the nuclei were unsplit
        modes: the mode set, as 1-5,9; by default one that converges
        ess: the effective sample size to reach; 2000 by default
        seed: of the search; 0 by default
        set: NAME=X: hold a parameter at a value or a material; repeatable
        curves: also write data, model and residuals, as .csv, .json or .h5
        samples: also write the draws, as .csv, .json or .h5
        threads: the most threads to use; by default one for each core
        out: write .csv, .json, .h5, .ort, .png, .svg or .pdf, or from a search the sample as .yaml; repeatable
        title: of the figure, in place of the stack
        scale: of the figure's values: log or linear
        size: of the figure: column (86mm), page (178mm), a width, or both as 86x60mm
        progress: hears the finished share and a fit's best cost, in place of the bar; False for neither
    """
    return run("posterior", locals())


def design(
    sample: Sample,
    *,
    angle: Span | None = None,
    maximize: Value | None = None,
    minimize: Value | None = None,
    target: Named | None = None,
    require: Texts | None = None,
    frontier: Words | None = None,
    tolerance: Value | None = None,
    divergence: Value | None = None,
    seed: int | None = None,
    method: Words | None = None,
    ensembles: int | None = None,
    levels: Value | None = None,
    modes: Words | None = None,
    set: Named | None = None,
    threads: int | None = None,
    out: Paths | None = None,
    title: Value | None = None,
    scale: Value | None = None,
    size: Value | None = None,
    progress: Progress = None,
) -> Result:
    """Gives the cavity that has a wanted level scheme.

    Args:
        sample: a stack, the path of a sample file, or such a file's content as a dict
        angle: a grazing angle in mrad, min3, mode2 or, for a design, a range as 2:6; also deg
        maximize: a column of `scheme`, or drive_i for |Ω_i|
        minimize: a column of `scheme`, or drive_i for |Ω_i|
        target: COLUMN=X; repeatable
        require: "COLUMN>=X" or "COLUMN<=X"; repeatable
        frontier: two columns, as shift_1_1,decay_1_1: the edge of all that they can reach
        tolerance: of each grown thickness, in nm or as 2%; the goals then hold on average
        divergence: of the beam, in mrad
        seed: of the search; 0 by default
        method: layers, wide-angle, green, few-mode, phenomenological; `spectrum` overlays a list, as layers,green
        ensembles: ensembles per resonant layer; by default 1 in a scheme, and converged in a spectrum
        levels: lines (default), or ensembles for one level each, as if the nuclei were unsplit
        modes: the mode set, as 1-5,9; by default one that converges
        set: NAME=X: hold a parameter at a value or a material; repeatable
        threads: the most threads to use; by default one for each core
        out: write .csv, .json, .h5, .ort, .png, .svg or .pdf, or from a search the sample as .yaml; repeatable
        title: of the figure, in place of the stack
        scale: of the figure's values: log or linear
        size: of the figure: column (86mm), page (178mm), a width, or both as 86x60mm
        progress: hears the finished share and a fit's best cost, in place of the bar; False for neither
    """
    return run("design", locals())


def sweep(
    sample: Sample,
    *,
    vary: Named | None = None,
    of: Value | None = None,
    angle: Axis | None = None,
    energy: Axis | None = None,
    signal: Value | None = None,
    layer: Words | None = None,
    polarization: Value | None = None,
    analyzer: Value | None = None,
    divergence: Value | None = None,
    beam_height: Value | None = None,
    sample_length: Value | None = None,
    resolution: Value | None = None,
    method: Words | None = None,
    modes: Words | None = None,
    no_heuristics: bool = False,
    count: int | None = None,
    ensembles: int | None = None,
    levels: Value | None = None,
    depth: Axis | None = None,
    detuning: Axis | None = None,
    phase: bool = False,
    source: Table | None = None,
    coupling_fit: int | None = None,
    time: Axis | None = None,
    window: Span | None = None,
    time_resolution: Value | None = None,
    bunch_spacing: Value | None = None,
    time_offset: Value | None = None,
    reference: Path | None = None,
    doppler: Axis | None = None,
    pulse_area: Value | None = None,
    nuclei: Words | None = None,
    rabi: Value | None = None,
    drive_time: Axis | None = None,
    drive_rabi: Axis | None = None,
    set: Named | None = None,
    shard: Value | None = None,
    slurm: int | None = None,
    sbatch: Texts | None = None,
    threads: int | None = None,
    out: Paths | None = None,
    title: Value | None = None,
    scale: Value | None = None,
    size: Value | None = None,
    quantity: Words | None = None,
    progress: Progress = None,
) -> Result:
    """Gives level schemes, or another command's table, over a grid of parameters.

    Args:
        sample: a stack, the path of a sample file, or such a file's content as a dict
        vary: NAME=AXIS or NAME=C,B4C, and the last runs fastest; repeatable
        of: what is computed at each point, with its options; by default scheme
        angle: grazing angles in mrad; also deg, min3 for the third rocking minimum, or mode2 for the second mode
        energy: photon energies in keV; by default the resonance, or 14.4125
        signal: reflection (default), transmission, nuclear-absorption or electronic-absorption
        layer: the layers that absorb, from 1 at the top, as 3,5; by default all
        polarization: sigma (default), pi, plus, minus, an angle from sigma as 45deg, or unpolarized
        analyzer: the polarization that is detected; by default both are
        divergence: of the beam, in mrad
        beam_height: the beam's FWHM in mm, for the footprint
        sample_length: in mm, for the footprint
        resolution: the FWHM of a spread of sin θ, as a share of it: 5%
        method: layers, wide-angle, green, few-mode, phenomenological; `spectrum` overlays a list, as layers,green
        modes: the mode set, as 1-5,9; by default one that converges
        no_heuristics: fit the phenomenological model without its dispersion and envelope factors
        count: how many minima to find; 5 by default
        ensembles: ensembles per resonant layer; by default 1 in a scheme, and converged in a spectrum
        levels: lines (default), or ensembles for one level each, as if the nuclei were unsplit
        depth: depths in nm, from the surface down
        detuning: detunings in linewidths γ; also mm/s, neV, eV
        phase: add the phase and the group delay
        source: the source's line: lorentzian:3, lorentzian2:3 or gaussian:3 with the FWHM in γ, or @file
        coupling_fit: the paper's method 1, 2 or 3 (default) for the phenomenological couplings
        time: times after the pulse in ns; also tau
        window: first:last in ns; gives the delayed counts in it, against the angle or the drive
        time_resolution: of the detector, in ns
        bunch_spacing: the time between pulses in ns; the light of other pulses adds in
        time_offset: the true time less the nominal one, in ns
        reference: a foil on a drive, ahead of the sample
        doppler: how far the drive moves the reference's lines up, in γ; also mm/s
        pulse_area: of a short pulse, in units of π
        nuclei: per ensemble, as 3,2, for the exact solution; by default the mean field
        rabi: the Rabi frequency of a constant drive in γ; gives the saturated spectrum
        drive_time: the times of a drive's envelope in ns
        drive_rabi: its Rabi frequency in γ at each of them; it is linear between, and 0 outside
        set: NAME=X: hold a parameter at a value or a material; repeatable
        shard: i/n: compute only this part, for `xcavity merge`
        slurm: submit N shards as a Slurm job array, and their merge
        sbatch: an option for sbatch, as --sbatch=--partition=short; repeatable
        threads: the most threads to use; by default one for each core
        out: write .csv, .json, .h5, .ort, .png, .svg or .pdf, or from a search the sample as .yaml; repeatable
        title: of the figure, in place of the stack
        scale: of the figure's values: log or linear
        size: of the figure: column (86mm), page (178mm), a width, or both as 86x60mm
        quantity: the columns that the figure shows, as shift_1_1,R0
        progress: hears the finished share and a fit's best cost, in place of the bar; False for neither
    """
    return run("sweep", locals())


def merge(
    files: Sequence[Path],
    *,
    out: Paths | None = None,
    progress: Progress = None,
) -> Result:
    """Gives the shards of a sweep as one table.

    Args:
        files: the paths of the shards
        out: write .csv, .json, .h5, .ort, .png, .svg or .pdf, or from a search the sample as .yaml; repeatable
        progress: hears the finished share and a fit's best cost, in place of the bar; False for neither
    """
    return run("merge", locals())
