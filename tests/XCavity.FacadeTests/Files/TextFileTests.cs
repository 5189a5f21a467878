using System.Text;

namespace XCavity.FacadeTests;

public static class TextFileTests
{
    public static void MeasuredFilesAreReadInAnyEncoding()
    {
        using var scratch = new Scratch();
        foreach (
            var (encoding, hasMark) in new[]
            {
                (Encoding.UTF8, true),
                (Encoding.UTF8, false),
                (Encoding.Unicode, true),
                (Encoding.Unicode, false),
                (Encoding.BigEndianUnicode, true),
                (Encoding.Latin1, false),
            }
        )
        {
            File.WriteAllBytes(
                scratch["scan.txt"],
                [
                    .. hasMark ? encoding.GetPreamble() : [],
                    .. encoding.GetBytes("Messung 3\r\nWinkel [°];Zählrate\r\n0,25;1200\r\n;\r\n0,2;1500,5\r\n"),
                ]
            );
            ResultTable table = DataFile.Load(scratch["scan.txt"]).ToTable();
            Assert.Equal("°", table.Columns[0].Unit);
            Assert.Equal([1200, 1500.5], table["Zählrate"].ToArray());
        }
    }
}
