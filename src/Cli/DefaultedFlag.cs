using System.CommandLine;

namespace BsnCloud.Cli;

/// <summary>A flag with a default, which help shows.</summary>
internal static class DefaultedFlag
{
    public static Option<T> Of<T>(string name, string description, T usual) =>
        new(name) { Description = description, DefaultValueFactory = _ => usual };

    public static Option<string> Choice(string name, string usual, params string[] others) =>
        new Option<string>(name) { DefaultValueFactory = _ => usual }.AcceptOnlyFromAmong([usual, .. others]);
}
