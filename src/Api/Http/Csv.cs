using System.Buffers;
using System.Globalization;
using System.Text;
using BsnCloud.Domain.Time;
using Microsoft.AspNetCore.Http;

namespace BsnCloud.Api.Http;

/// <summary>Streams CSV (RFC 4180, UTF-8) in which no text can become a spreadsheet's formula.</summary>
internal sealed class Csv
{
    public const string MediaType = "text/csv";
    private const int FlushAt = 16 * 1024;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t");

    private readonly StringBuilder text = new(2 * FlushAt);
    private readonly Stream output;
    private readonly CancellationToken cancellation;
    private bool inRow;

    private Csv(Stream output, CancellationToken cancellation) => (this.output, this.cancellation) = (output, cancellation);

    public static IResult Download(string fileName, Func<Csv, Task> write, CancellationToken cancellation) =>
        TypedResults.Stream(body => WriteAsync(body, write, cancellation), $"{MediaType}; charset=utf-8", fileName);

    public static async Task WriteAsync(Stream output, Func<Csv, Task> write, CancellationToken cancellation)
    {
        var csv = new Csv(output, cancellation);
        await write(csv);
        await csv.FlushAsync();
    }

    /// <summary>Text that a spreadsheet would run gets an apostrophe in front, as OWASP advises.</summary>
    public Csv Add(string? cell)
    {
        cell ??= "";
        cell = cell.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || cell is ['\t' or '\r', ..] ? $"'{cell}" : cell;

        // Semicolons and tabs too, because some locales' spreadsheets split on them, whatever the quotes around say.
        cell = cell.AsSpan().ContainsAny(';', '\t') ? Defused(cell) : cell;
        Separate().Append(cell.AsSpan().ContainsAny(NeedQuotes) ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell);
        return this;
    }

    public Csv Add(double? number)
    {
        Separate();
        if (number is { } value)
        {
            text.Append(CultureInfo.InvariantCulture, $"{value}");
        }

        return this;
    }

    public Csv Add(DateTimeOffset? time) => Add(time is { } instant ? Instant.Format(instant) : null);

    public ValueTask RowAsync(params IEnumerable<string?> cells)
    {
        foreach (var cell in cells)
        {
            Add(cell);
        }

        return EndRowAsync();
    }

    public ValueTask EndRowAsync()
    {
        text.Append('\n');
        inRow = false;
        return text.Length >= FlushAt ? FlushAsync() : ValueTask.CompletedTask;
    }

    private static string Defused(string cell) => string.Concat(
        cell.Select((letter, i) => i > 0 && cell[i - 1] is ';' or '\t' && letter is '=' or '+' or '-' or '@' ? $"'{letter}" : $"{letter}"));

    private StringBuilder Separate()
    {
        text.Append(inRow ? "," : "");
        inRow = true;
        return text;
    }

    private ValueTask FlushAsync()
    {
        var bytes = Encoding.UTF8.GetBytes(text.ToString());
        text.Clear();
        return output.WriteAsync(bytes, cancellation);
    }
}
