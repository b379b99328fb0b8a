using BsnCloud.Domain;

namespace BsnCloud.Recordings.Csv;

/// <summary>Reads a file's stamps one after the other. The first decides whether they are numbers or dates.</summary>
/// <param name="title">May state the order of day and month, as ActiLife's does.</param>
/// <param name="fault">Adds the file, line and column to a cause.</param>
internal sealed class TimeColumn(string title, Func<string, InputException> fault)
{
    private const double DaySeconds = 86_400;

    /// <summary>A day that is read as a month moves the date by about a month.</summary>
    private const double MisreadLeapSeconds = 20 * DaySeconds;

    /// <summary>A time of day that goes back by nearly a day has passed midnight.</summary>
    private const double LeastMidnightStepSeconds = 86_000;

    private Content content = Content.NotSeen;
    private bool dayFirst = title.Contains("d/M", StringComparison.Ordinal) || !title.Contains("M/d", StringComparison.Ordinal);
    private string cellBefore = "";

    /// <summary>Keeps the stamps running on across midnights, and across a change of <see cref="dayFirst"/>.</summary>
    private double offsetSeconds;

    private enum Content
    {
        NotSeen,
        Numbers,
        Dates,
    }

    /// <summary>In the file's own unit; seconds when <see cref="HasDates"/>.</summary>
    public double Value { get; private set; }

    public bool HasDates => content == Content.Dates;

    public void Read(ReadOnlySpan<char> cell)
    {
        if (content != Content.Dates && Cells.TryNumber(cell, out var number))
        {
            TakeNumber(number);
        }
        else if (content != Content.Numbers && TryDate(cell, out var seconds))
        {
            TakeDate(cell, seconds);
        }
        else
        {
            var others = content == Content.NotSeen ? "that are read: seconds, or 2026-03-01 09:30:00.020" : "above it";
            throw fault($"{Cells.Quote(cell)} is not a time like those {others}");
        }
    }

    private void TakeNumber(double number)
    {
        if (double.IsNaN(number))
        {
            throw fault("the time is missing");
        }

        Value = number;
        content = Content.Numbers;
    }

    private void TakeDate(ReadOnlySpan<char> cell, double seconds)
    {
        var stepBack = Value - (seconds + offsetSeconds);
        if (HasDates && stepBack is > LeastMidnightStepSeconds and <= DaySeconds)
        {
            offsetSeconds += DaySeconds;
        }

        Value = seconds + offsetSeconds;
        cellBefore = cell.ToString();
        content = Content.Dates;
    }

    /// <summary>03/04 may be either month. The reading that goes on from the row before is the right one.</summary>
    private bool TryDate(ReadOnlySpan<char> cell, out double seconds)
    {
        var isRead = Cells.TryTime(cell, dayFirst, out seconds);
        var leaps = HasDates && Math.Abs(seconds - Value) > MisreadLeapSeconds;
        if (isRead && !leaps)
        {
            return true;
        }

        if (!Cells.TryTime(cell, !dayFirst, out var otherWay))
        {
            return isRead;
        }

        SwapDayAndMonth();
        seconds = otherWay;
        return true;
    }

    private void SwapDayAndMonth()
    {
        dayFirst = !dayFirst;
        offsetSeconds = HasDates && Cells.TryTime(cellBefore, dayFirst, out var before) ? Value - before : 0;
    }
}
