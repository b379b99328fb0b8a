using System.Text.RegularExpressions;

namespace BsnCloud.Release.Tests.Comparing;

/// <summary>What a command's <c>--help</c> says that it takes.</summary>
internal sealed partial class CommandHelp(string text)
{
    private readonly string usage = UsageLine().Match(text).Groups[1].Value.Trim();
    private readonly Dictionary<string, Flag> flags = FlagsIn(text);

    /// <param name="command">Such as <c>admin backup</c>.</param>
    public IEnumerable<string> Breaks(CommandHelp today, string command)
    {
        // A command that does not exist prints its parent's help.
        if (!$"{today.usage} ".Contains($" {command} ", StringComparison.Ordinal) && command.Length > 0)
        {
            return [$"bsn {command} is gone"];
        }

        var breaks = flags.SelectMany(flag => FlagBreaks(flag.Value, today.flags.GetValueOrDefault(flag.Key), $"bsn {command} {flag.Key}"));
        var newlyRequired = today.RequiredFlags().Except(RequiredFlags()).Select(name => $"bsn {command} {name} is newly required");
        return [.. breaks, .. newlyRequired, .. ArgumentBreaks(today, command)];
    }

    private IEnumerable<string> RequiredFlags() => flags.Where(flag => flag.Value.IsRequired).Select(flag => flag.Key);

    private IEnumerable<string> ArgumentBreaks(CommandHelp today, string command)
    {
        var needsMore = RequiredArgument().Count(today.usage) > RequiredArgument().Count(usage);
        var takesFewer = AnyArgument().Count(today.usage) < AnyArgument().Count(usage);
        var takesOnlyOne = usage.Contains("...", StringComparison.Ordinal) && !today.usage.Contains("...", StringComparison.Ordinal);
        if (needsMore || takesFewer || takesOnlyOne)
        {
            yield return $"bsn {command} was used as '{usage}', and is used as '{today.usage}'";
        }
    }

    private static IEnumerable<string> FlagBreaks(Flag released, Flag? today, string path)
    {
        if (today is null)
        {
            yield return $"{path} is gone";
        }
        else if (released.TakesValue != today.TakesValue)
        {
            yield return $"{path} has changed in whether it takes a value";
        }
        else if (released.Variable.Length > 0 && released.Variable != today.Variable)
        {
            yield return $"{path} no longer comes from {released.Variable}";
        }
    }

    private static Dictionary<string, Flag> FlagsIn(string text)
    {
        var flags = new Dictionary<string, Flag>();
        foreach (Match entry in FlagEntry().Matches(text))
        {
            var isRequired = entry.Value.Contains("(REQUIRED)", StringComparison.Ordinal);
            var flag = new Flag(entry.Groups["value"].Success, isRequired, Variable().Match(entry.Value).Value);
            foreach (var name in entry.Groups["names"].Value.Split(", "))
            {
                flags[name] = flag;
            }
        }

        return flags;
    }

    [GeneratedRegex(@"Usage:\s+(.*)")]
    private static partial Regex UsageLine();

    /// <summary>A flag's line, and the further lines of its description.</summary>
    [GeneratedRegex(@"^  (?<names>-[\w?-]+(, [\w?/-]+)*)(?<value> <)?.*(\n   .*)*", RegexOptions.Multiline)]
    private static partial Regex FlagEntry();

    [GeneratedRegex(@"(?<=\[)BSN_\w+(?=\])")]
    private static partial Regex Variable();

    [GeneratedRegex(@"(?<!\[)<")]
    private static partial Regex RequiredArgument();

    [GeneratedRegex("<")]
    private static partial Regex AnyArgument();

    /// <param name="Variable">Empty for none.</param>
    private sealed record Flag(bool TakesValue, bool IsRequired, string Variable);
}
