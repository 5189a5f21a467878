module XCavity.Tests.HeaderLightTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

let private below (header: string) =
    TableText.parse None 2 $"{header}\n# theta counts\n0.1 9\n0.2 7\n0.3 5\n"

let private kiloelectronvolts (angstroms: float) = 12.39841984 / angstroms

[<Tests>]
let tests =
    testList
        "HeaderLight"
        [ test "a wavelength, an energy or an anode is found as it is usually written" {
              let cases =
                  [ kiloelectronvolts 1.5406,
                    [ "# Anode: Cu  Wavelength: 1.5406"
                      "wavelength=1.5406"
                      "Wavelength 1.5406"
                      "% X-ray wavelength (nm): 0.15406"
                      "; lambda = 1,5406 Å"
                      "# λ=154.06pm"
                      "# wavelength_nm 0.15406"
                      "# Wavelength [Angstrom]\t1.5406"
                      "# wavelength: 1.5406e-10 m"
                      "# wavelength: 0.15406"
                      "# WL1=1.5406 WL2=1.54439"
                      "K-Alpha2 wavelength,1.54443\nK-Alpha1 wavelength,1.5406\nRatio K-Alpha2/K-Alpha1,0.5"
                      "'Id: \"\" Scantype: \"2Theta\" Anode: \"Cu\" Wavelength: \"1.5406\"'"
                      "# Cu Kα"
                      "# CuKa1, 40 kV, 30 mA"
                      "# radiation: Cu K-alpha, Ni filter"
                      "# Cu Kα, 8 keV"
                      "# copper anode"
                      "# Wellenlänge: 1,5406 Å"
                      "# 8.0478 keV"
                      "# Photon energy 8,048 eV"
                      "# Cu target, 40 kV"
                      "# XRR of a sputtered film, Cu Ka"
                      "*TARGET = Cu"
                      "# measured at 8047.8 eV"
                      "# sample wavelength voltage\n# 12 1.5406 40" ]
                    kiloelectronvolts 0.7093, [ "# Anode: Mo"; "Anode material,Mo"; "# Mo-Ka"; "# tube=Mo" ]
                    kiloelectronvolts 1.3922, [ "# Anode: Cu\n# Cu Kβ" ]
                    kiloelectronvolts 1.5419, [ "# Cu Kα1+2" ]
                    12.5,
                    [ "# Energy: 12.5 keV"
                      "# E = 12500 eV"
                      "# photon_energy_eV=12500"
                      "# PhotonEnergy (keV), 12.5"
                      "# energy 12500"
                      "# T = 300 K, energy = 12.5keV, ring energy = 6 GeV"
                      "# 12.5 keV x-rays"
                      "# film 12 measured at 12.5 keV"
                      "# p01 energy: 12.5 keV"
                      "# RHEED at 30 keV\n# photon energy 12.5 keV"
                      "beamenergy=3.0009\ndcm1energy=12.5\ndcm1lambda=0.9919" ] ]
              let missed =
                  [ for energy, headers in cases do
                        for header in headers do
                            let table = below header
                            let isRight =
                                table.PhotonEnergy |> Option.exists (fun found -> abs (found / energy - 1.0) < 1e-4)
                            if not (isRight && table.Warnings.IsEmpty && table.Rows = 3) then
                                header, table.PhotonEnergy, table.Warnings ]
              Expect.equal missed [] "each gives its energy, and no warning"
          }

          test "other energies and wavelengths are not the photons'" {
              let fooled =
                  [ "# Tube voltage: 40 kV"
                    "# Energy: 40 kV"
                    "# ring energy 6 GeV"
                    "# Ring energy: 6.04"
                    "# beam energy = 6.0"
                    "# electron energy: 15 keV"
                    "# Energy resolution: 150 eV"
                    "# energy: 800 meV"
                    "# dE = 140 eV"
                    "# energy (mm/s) -10 to 10"
                    "# energy: 7.1-7.2 keV"
                    "# columns: 5 energy 6 counts"
                    "command=scan energy 7.1 7.2 0.01"
                    "# transition energy 14.4 keV"
                    "# laser wavelength 800 nm"
                    "# wavelength: 532 nm"
                    "# Ar ions at 5 keV"
                    "# Source: Co-57 in Rh"
                    "# target: Fe"
                    "# sputter target: Cu"
                    "# Fe Ka fluorescence"
                    "# alpha = 0.25"
                    "# Mossbauer energy: 14.4125 keV"
                    "# cavity designed for E = 14.4 keV"
                    "# 57Fe implanted, E = 60 keV"
                    "# RHEED energy: 15 keV"
                    "# gun energy: 15 keV"
                    "# XPS: Al Ka 1486.6 eV"
                    "# Bilayer period lambda = 2.7 nm"
                    "# lambda = 2.7 nm"
                    "lambda = 0.5"
                    "# Cu target: 40 W DC, 3e-3 mbar"
                    "# Mo target, 30 W"
                    "# Cu source 1100 C"
                    "# Ar beam energy: 1 keV"
                    "# E = 300 eV Ar+"
                    "# sample: Cu 20 nm" ]
                  |> List.filter (fun header -> (below header).PhotonEnergy.IsSome)
              Expect.equal fooled [] "none gives an energy"
              Expect.isNone
                  (TableText.parse None 2 "energy (keV)\tcounts\n14.1\t9\n14.2\t7\n14.3\t5\n").PhotonEnergy
                  "an axis"
          }

          test "a note quotes the line, which does not hide the names of the columns" {
              let table = TableText.parse None 2 "# 2theta counts\n# Anode: Mo\n1 9\n2 7\n"
              Expect.stringContains (List.exactlyOne table.Notes) "'Anode: Mo'" "the line"
              Expect.equal table.Columns[0].Title "2theta" "the axis"
          }

          test "a column that never changes gives the energy" {
              let table = TableText.parse None 2 "th,I,energy (eV)\n1,9,12500\n2,7,12500\n3,5,12500\n"
              near 1e-12 table.PhotonEnergy.Value 12.5
          }

          test "of two statements that disagree the number is used, with a warning" {
              let table = below "# Anode: Mo\n# Energy: 12.5 keV"
              near 1e-12 table.PhotonEnergy.Value 12.5
              for words in [ "'Anode: Mo'"; "17.479"; "'Energy: 12.5 keV'" ] do
                  Expect.stringContains (List.exactlyOne table.Warnings) words "both are quoted"
          } ]
