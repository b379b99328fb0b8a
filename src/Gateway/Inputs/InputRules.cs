using BsnCloud.Domain;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Gateway.Inputs.Formats.Wimoca;
using BsnCloud.Recordings;

namespace BsnCloud.Gateway.Inputs;

/// <summary>What an input's settings must satisfy before the gateway starts.</summary>
internal static class InputRules
{
    /// <exception cref="InputException">A setting is wrong.</exception>
    public static void Check(InputSettings input)
    {
        CheckSource(input);
        CheckFormatAndSubject(input);
        CheckNodeIds(input.NodeIds);
        CheckCsv(input);
    }

    private static void CheckSource(InputSettings input)
    {
        if (InputCatalog.CountSourcesIn(input) != 1)
        {
            throw Mistake($"needs exactly one of {Listed(InputCatalog.SourceNames, "and")}.");
        }

        if (input.Serial is "" || input.Baud <= 0)
        {
            throw Mistake("needs the name of a serial port, and a baud rate above 0.");
        }

        if (input.Broker is not null && !IsBrokerAddress(input.Broker))
        {
            throw Mistake("needs a broker like mqtt://localhost:1883; a user name and password have settings of their own.");
        }

        var hasBroker = input.Broker is not null;
        var hasTopic = !string.IsNullOrEmpty(input.Topic);
        if (hasBroker != hasTopic)
        {
            throw Mistake("needs a broker and a topic together.");
        }
    }

    private static void CheckFormatAndSubject(InputSettings input)
    {
        if (!InputCatalog.FormatNames.Contains(input.Format))
        {
            throw Mistake($"has the format '{input.Format}'. Use {Listed(InputCatalog.FormatNames, "or")}.");
        }

        var mayNameSubjects = input.Format == InputSettings.Text && input.Columns is null;
        if (input.Subject is null && !mayNameSubjects)
        {
            throw Mistake("needs a subject, because its samples name none.");
        }

        if (input.Subject is not null && FrameRules.CheckName(input.Subject, "subject") is { } error)
        {
            throw Mistake($"has a bad subject: {error}");
        }
    }

    private static void CheckNodeIds(IReadOnlyDictionary<int, string>? nodes)
    {
        if (nodes is null)
        {
            return;
        }

        var areIdsInRange = nodes.Keys.All(id => id is >= BodyMessages.LowestId and <= BodyMessages.HighestId);
        var areNamesValid = nodes.Values.All(name => FrameRules.CheckName(name, "node") is null);
        var areNamesDistinct = nodes.Values.Distinct().Count() == nodes.Count;
        if (!areIdsInRange || !areNamesValid || !areNamesDistinct)
        {
            throw Mistake($"needs node ids from {BodyMessages.LowestId} to {BodyMessages.HighestId}, each with a name of its own.");
        }
    }

    /// <summary>Each of these calls throws on a bad setting, which would otherwise show only when samples come.</summary>
    private static void CheckCsv(InputSettings input)
    {
        if (input.Placement is not null)
        {
            Placement.Require(input.Placement);
        }

        AccelerationUnit.Detect(input.Name, [], "", input.Unit);
        Timing.Detect(input.Name, [0, 1], isDate: false, "", "", input.Csv);
    }

    private static bool IsBrokerAddress(string url) =>
        Uri.TryCreate(url, UriKind.Absolute, out var address) && address is { Scheme: "mqtt" or "mqtts", Host.Length: > 0, UserInfo: "" };

    private static string Listed(string[] names, string conjunction) => $"{string.Join(", ", names[..^1])} {conjunction} {names[^1]}";

    private static InputException Mistake(string text) => new($"An input {text}");
}
