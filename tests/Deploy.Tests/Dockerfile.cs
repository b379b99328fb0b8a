using System.Text.Json;

namespace BsnCloud.Deploy.Tests;

internal static class Dockerfile
{
    private static readonly ILookup<string, string> Instructions = Read();

    public static IEnumerable<string> All(string instruction) => Instructions[instruction];

    public static List<string> List(string instruction) => JsonSerializer.Deserialize<List<string>>(Instructions[instruction].Single())!;

    /// <summary>The image's variables, with a deployment's own on top.</summary>
    public static Dictionary<string, string> VariablesWith(IEnumerable<KeyValuePair<string, string>> own)
    {
        var variables = new Dictionary<string, string>();
        foreach (var assignment in Instructions["ENV"].SelectMany(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)))
        {
            var parts = assignment.Split('=', 2);
            variables[parts[0]] = parts[1];
        }

        foreach (var (name, value) in own)
        {
            variables[name] = value;
        }

        return variables;
    }

    private static ILookup<string, string> Read()
    {
        var text = File.ReadAllText(Path.Combine(Repository.Root, "Dockerfile"));
        var joinedLines = text.Replace("\\\n", " ", StringComparison.Ordinal).Split('\n');
        var instructions = joinedLines.Select(line => line.Split(' ', 2)).Where(parts => parts.Length == 2);
        return instructions.ToLookup(parts => parts[0], parts => parts[1]);
    }
}
