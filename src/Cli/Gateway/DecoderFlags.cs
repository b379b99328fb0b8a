using System.CommandLine;
using BsnCloud.Domain;
using BsnCloud.Domain.Postures;
using BsnCloud.Gateway.Running;

namespace BsnCloud.Cli.Gateway;

/// <summary>The flags of <c>bsn gateway</c> that decode or encode one subject's frames on the gateway.</summary>
internal sealed class DecoderFlags
{
    private readonly Option<bool> edge = new("--edge") { Description = "Send the node states of layered-hmm in place of samples." };
    private readonly Option<string?> decoder =
        new("--decoder") { Description = $"Decode here and print JSON lines: {string.Join(", ", DecoderName.All)}." };
    private readonly Option<string?> model =
        new("--model") { Description = "The person's own model, for --decoder or --edge.", HelpName = "FILE" };
    private readonly Option<string?> mounting =
        new("--mounting") { Description = "For --decoder and --edge: body (the default), auto or a map such as y,-x,z." };

    public Option[] All => [edge, decoder, model, mounting];

    public bool AnyIsGiven(ParseResult parsed) =>
        parsed.GetValue(edge)
        || parsed.GetValue(decoder) is not null
        || parsed.GetValue(model) is not null
        || parsed.GetValue(mounting) is not null;

    public SubjectSettings Override(ParseResult parsed, SubjectSettings before)
    {
        var subject = before with
        {
            Edge = before.Edge || parsed.GetValue(edge),
            Decoder = parsed.GetValue(decoder) ?? before.Decoder,
            Model = parsed.GetValue(model) ?? before.Model,
            Mounting = parsed.GetValue(mounting) ?? before.Mounting,
        };
        if (subject is { Edge: false, Decoder: null })
        {
            throw new InputException(
                "--model and --mounting apply to --decoder and --edge. The service takes both from the subject's own settings.");
        }

        return subject;
    }
}
