using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace BsnCloud.Cli;

internal static class CommandExamples
{
    /// <summary>Adds examples to the end of the command's own help, and not to its line in the parent's.</summary>
    public static T WithExample<T>(this T command, params string[] examples)
        where T : Command
    {
        command.Options.Add(new HelpOption { Action = new HelpWithExamples(examples), Recursive = false, Hidden = true });
        return command;
    }

    private sealed class HelpWithExamples(string[] examples) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var code = new HelpAction().Invoke(parseResult);
            var output = parseResult.InvocationConfiguration.Output;
            output.WriteLine(examples.Length == 1 ? "Example:" : "Examples:");
            foreach (var example in examples)
            {
                output.WriteLine($"  {example}");
            }

            return code;
        }
    }
}
