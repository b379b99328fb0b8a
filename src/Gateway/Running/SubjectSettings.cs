using BsnCloud.Domain;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Postures;

namespace BsnCloud.Gateway.Running;

/// <summary>What the gateway does with one subject's frames, beyond sending them.</summary>
public sealed record SubjectSettings
{
    public required string Id { get; init; }

    /// <summary>Send the bottom layer's states of <c>layered-hmm</c> in place of samples.</summary>
    public bool Edge { get; init; }

    /// <summary>The decoder to run on the gateway, whose results are printed.</summary>
    public string? Decoder { get; init; }

    /// <summary>A file with the person's own model, for the decoder and for edge mode.</summary>
    public string? Model { get; init; }

    public string Mounting { get; init; } = "body";

    public IReadOnlyList<NodeSetup> Nodes { get; init; } = [];

    /// <exception cref="InputException">A setting is wrong.</exception>
    internal void Check()
    {
        Domain.Body.Mounting.Parse(Mounting);
        foreach (var node in Nodes)
        {
            Placement.Require(node.Placement);
            Domain.Body.Mounting.Parse(node.Mounting ?? Mounting);
        }

        if (Model is not null && !CanUseModel())
        {
            throw new InputException(
                $"The model of '{Id}' must be either for edge mode and layered-hmm, or for a decoder other than the default.");
        }
    }

    private bool CanUseModel()
    {
        if (Edge)
        {
            return Decoder is null or DecoderName.LayeredHmm;
        }

        return Decoder is not (null or DecoderName.Default);
    }
}
