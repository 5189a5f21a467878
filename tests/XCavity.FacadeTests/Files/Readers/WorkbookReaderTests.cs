using static XCavity.FacadeTests.AiryFilm;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class WorkbookReaderTests
{
    public static void AWorkbookGivesItsSheetAndMayNotExpandPastTheLimit()
    {
        string rows =
            "<row><c/><c t=\"str\"><v>2θ (°)</v></c><c t=\"str\"><v>counts</v></c></row>"
            + Rows(t => $"<row><c/><c><v>{2 * t}</v></c><c><v>{Counts(t)}</v></c></row>");
        Fits(Workbook(rows), "energy: 8.04778, scan: film");
        Refused(() => Fit(Workbook(rows, 251), ""), "expands", "250 MB");
    }

    public static void AStrayCellFarAwayIsNoPartOfTheTable()
    {
        foreach (string stray in new[] { "/>", " t=\"str\"><v> </v></c>" })
        {
            var file = new Measured(
                Workbook(
                    "<row r=\"1\"><c r=\"B1\" t=\"str\"><v>Anode: Mo</v></c></row>"
                        + string.Concat(
                            Enumerable
                                .Range(2, 3)
                                .Select(i =>
                                    $"<row r=\"{i}\"><c r=\"B{i}\" t=\"str\"><v>0,{i}</v></c><c r=\"AC{i}\"><v>{i}.5</v></c></row>"
                                )
                        )
                        + $"<row r=\"100000\"><c r=\"XFD100000\"{stray}</row>"
                )
            );
            new Columns(file.Data.ToTable())
                .Has("column_1", [0.2, 0.3, 0.4])
                .Has("column_2", [2.5, 3.5, 4.5])
                .AndNoOthers();
            Assert.Equal(0.7093, file.Wavelength, 1e-4);
            file.Warns();
        }
    }

    public static void ATextThatWasPastedIntoOneColumnIsReadAsText() =>
        Fits(
            Workbook(Rows(t => $"<row><c t=\"str\"><v>{t} {Counts(t)}</v></c></row>")),
            "energy: 8.04778, angle_unit: deg, axis: theta"
        );

    private static byte[] Workbook(string rows, int padding = 0) =>
        Zip(
            (
                "xl/workbook.xml",
                "<workbook xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\" xmlns:r=\"http://schemas.openxmlformats.org/officeDocument/2006/relationships\"><sheets><sheet name=\"film\" sheetId=\"1\" r:id=\"a\"/></sheets></workbook>",
                1
            ),
            (
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\"><Relationship Id=\"a\" Type=\"http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet\" Target=\"s.xml\"/></Relationships>",
                1
            ),
            (
                "xl/s.xml",
                $"<worksheet xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"><sheetData>{rows}</sheetData></worksheet>",
                1
            ),
            ("xl/padding", new string(' ', 1_000_000), padding)
        );
}
