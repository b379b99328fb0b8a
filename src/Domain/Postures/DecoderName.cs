namespace BsnCloud.Domain.Postures;

public static class DecoderName
{
    public const string Default = "default";
    public const string MultimodalHmm = "multimodal-hmm";
    public const string Threshold = "threshold";
    public const string LayeredHmm = "layered-hmm";
    public const string Wavelet = "wavelet";
    public const string TiltTable = "tilt-table";

    public static IReadOnlyList<string> All { get; } = [Default, MultimodalHmm, Threshold, LayeredHmm, Wavelet, TiltTable];
}
