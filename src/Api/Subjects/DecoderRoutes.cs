using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Domain.Postures;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace BsnCloud.Api.Subjects;

/// <param name="Name">The value for a subject's <c>decoder</c>.</param>
/// <param name="Needs">What must be worn, in words. A subject's <c>missingNodes</c> says what is lacking.</param>
internal sealed record DecoderView(string Name, string Title, string Description, string Needs);

internal static class DecoderRoutes
{
    private static readonly Page<DecoderView> Decoders = new(
        [
            new(
                DecoderName.Default,
                "Default",
                "An HMM over a trained model. It needs no training for the person.",
                "Any nodes; best with one on the chest or waist and one on the thigh."),
            new(
                DecoderName.MultimodalHmm,
                "Multi-modal HMM",
                "Quwaider and Biswas: activity level, radio proximity and limb orientation.",
                "Nodes on the thigh, ankle and upper arm or chest, and their signal strengths. It uses what is there."),
            new(
                DecoderName.Threshold,
                "Thresholds",
                "The fixed-threshold baseline of Quwaider and Biswas, for comparison.",
                "All the nodes of the multi-modal HMM."),
            new(
                DecoderName.LayeredHmm,
                "Layered HMM",
                "He, Hu and Tan: an HMM for each node, which can run on the gateway, and one above them.",
                "Nodes on the chest, wrist and thigh."),
            new(
                DecoderName.Wavelet,
                "Wavelet classifier",
                "Song and Wang: wavelet bands of the thigh's movement, trained from a few labelled cycles.",
                "A node on the thigh."),
            new(
                DecoderName.TiltTable,
                "Tilt table",
                "WiMoCA: each node's tilt, looked up in a table that can be changed. Still postures only.",
                "Nodes on the chest or waist, the thigh and the ankle."),
        ],
        Next: null);

    public static void MapDecoders(this RouteGroupBuilder api) => api.MapGet("/decoders", () => Decoders)
        .WithTags("Subjects").RequireAuthorization(Policies.Read).Named("ListDecoders", "The decoders that a subject can use");
}
