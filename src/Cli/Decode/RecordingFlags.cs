using System.CommandLine;
using BsnCloud.Recordings;

namespace BsnCloud.Cli.Decode;

/// <summary>The flags that say how to read a recording.</summary>
internal sealed class RecordingFlags
{
    private readonly Option<string> nodes = new("--nodes") { Description = "Keep only these nodes, such as chest,thigh" };

    private readonly Option<string> placement = new("--placement")
    {
        Description = "Where the sensor of a one-sensor file was worn [default: waist]",
    };

    private readonly Option<string> unit = new("--unit")
    {
        Description = "g, mg, m/s2, or the number that stands for one g [default: detected]",
    };

    private readonly Option<double?> rate = new("--rate") { Description = "Samples a second [default: detected]" };
    private readonly Option<string> timeUnit = new("--time-unit") { Description = "s, ms, us or ns [default: detected]" };

    private readonly Option<string> columns = new("--columns")
    {
        Description = "A name for each column in place of the header, such as time,z,y,x; - skips one",
    };

    public void AddTo(Command command)
    {
        Option[] options = [nodes, placement, unit, rate, timeUnit, columns];
        foreach (var option in options)
        {
            command.Options.Add(option);
        }
    }

    public RecordingOptions Read(ParseResult parsed) => new()
    {
        Nodes = parsed.GetValue(nodes)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
        Placement = parsed.GetValue(placement),
        Unit = parsed.GetValue(unit),
        RateHz = parsed.GetValue(rate),
        TimeUnit = parsed.GetValue(timeUnit),
        Columns = parsed.GetValue(columns),
    };
}
