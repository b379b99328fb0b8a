using Microsoft.VisualBasic.FileIO;

namespace BsnCloud.Api.Tests.Http;

/// <summary>Reads CSV with a parser that is not ours.</summary>
internal static class CsvText
{
    public static List<string[]> Parse(string csv)
    {
        using var parser = new TextFieldParser(new StringReader(csv)) { Delimiters = [","], TrimWhiteSpace = false };
        var rows = new List<string[]>();
        while (parser.ReadFields() is { } row)
        {
            rows.Add(row);
        }

        return rows;
    }
}
