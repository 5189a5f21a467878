# The EIT cavity behind a stainless steel foil on a drive. The foil's thickness is fitted with the cavity.
stack: Pt 3 | C 10.5 | 57Fe 3 | C 6.5 | 57Fe 3 | C 21 | Pt 10 | Si
parameters:
  angle: {value: 3.5, min: 3.45, max: 3.65}
  foil: {value: 500, min: 200, max: 2000}
measurements:
- {kind: counts, data: behind.dat, reference: "57SS $foil | vacuum", window: "40:150", angle: $angle, scale: 5000}
