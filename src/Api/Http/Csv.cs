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

    private readonly StringBuilder text = new(2 * FlushAt);
    private readonly Stream output;
    private readonly CancellationToken cancellation;
    private bool inRow;

    private Csv(Stream output, CancellationToken cancellation)
    {
        this.output = output;
        this.cancellation = cancellation;
    }

    public static IResult Download(string fileName, Func<Csv, Task> write, CancellationToken cancellation) =>
        TypedResults.Stream(body => WriteAsync(body, write, cancellation), $"{MediaType}; charset=utf-8", fileName);

    public static async Task WriteAsync(Stream output, Func<Csv, Task> write, CancellationToken cancellation)
    {
        var csv = new Csv(output, cancellation);
        await write(csv);
        await csv.FlushAsync();
    }

    public Csv Add(string? cell)
    {
        StartCell();
        text.Append(CsvCell.Of(cell ?? ""));
        return this;
    }

    public Csv Add(double? number)
    {
        StartCell();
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
        if (text.Length >= FlushAt)
        {
            return FlushAsync();
        }

        return ValueTask.CompletedTask;
    }

    private void StartCell()
    {
        if (inRow)
        {
            text.Append(',');
        }

        inRow = true;
    }

    private ValueTask FlushAsync()
    {
        var bytes = Encoding.UTF8.GetBytes(text.ToString());
        text.Clear();
        return output.WriteAsync(bytes, cancellation);
    }
}
