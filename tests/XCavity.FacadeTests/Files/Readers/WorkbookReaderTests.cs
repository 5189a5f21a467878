using static XCavity.FacadeTests.AiryFilm;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class WorkbookReaderTests
{
    public static void AWorkbookGivesItsSheetAndMayNotExpandPastTheLimit()
    {
        static byte[] Workbook(string rows, int padding = 0) =>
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
        string rows =
            "<row><c/><c t=\"str\"><v>2θ (°)</v></c><c t=\"str\"><v>counts</v></c></row>"
            + Rows(t => $"<row><c/><c><v>{2 * t}</v></c><c><v>{Counts(t)}</v></c></row>");
        Fits(Workbook(rows), "energy: 8.04778, scan: film");
        Refused(() => Fit(Workbook(rows, 251), ""), "expands", "250 MB");
    }
}
