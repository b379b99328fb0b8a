using System.Text.Json;

namespace BsnCloud.Deploy.Tests;

internal static class Dockerfile
{
    private static readonly ILookup<string, string> Instructions = File.ReadAllText(Path.Combine(Repository.Root, "Dockerfile"))
        .Replace("\\\n", " ", StringComparison.Ordinal).Split('\n').Select(line => line.Split(' ', 2)).Where(parts => parts.Length == 2)
        .ToLookup(parts => parts[0], parts => parts[1]);

    public static IEnumerable<string> All(string instruction) => Instructions[instruction];

    public static List<string> List(string instruction) => JsonSerializer.Deserialize<List<string>>(Instructions[instruction].Single())!;

    /// <summary>The image's variables, with a deployment's own on top.</summary>
    public static Dictionary<string, string> VariablesWith(IEnumerable<KeyValuePair<string, string>> own) => Instructions["ENV"]
        .SelectMany(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Select(pair => pair.Split('=', 2))
        .Select(pair => KeyValuePair.Create(pair[0], pair[1])).Concat(own).GroupBy(pair => pair.Key)
        .ToDictionary(same => same.Key, same => same.Last().Value);
}
