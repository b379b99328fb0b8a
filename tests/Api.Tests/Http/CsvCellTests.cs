using System.Text;
using BsnCloud.Api.Http;
using CsCheck;

namespace BsnCloud.Api.Tests.Http;

public sealed class CsvCellTests
{
    [Fact]
    public Task Any_text_stays_one_cell_and_never_starts_a_formula() => Gen.String[Gen.Char["=+-@\t\r\n ,;\"aé"], 0, 12].SampleAsync(
        async text =>
        {
            using var output = new MemoryStream();
            await Csv.WriteAsync(output, async csv => await csv.RowAsync("first", text, "last"), default);
            var row = Assert.Single(CsvText.Parse(Encoding.UTF8.GetString(output.ToArray())));

            // The parser leaves blank lines out, also within a cell.
            Assert.Equal(3, row.Length);
            Assert.Equal(Letters(text), Letters(row[1]));
            Assert.DoesNotMatch(@"(^\s*|[;\t])[=+\-@]", row[1]);
        },
        seed: "0000000000001",
        iter: 2000);

    private static string Letters(string text) => string.Concat(text.Where(letter => letter != '\'' && !char.IsWhiteSpace(letter)));
}
