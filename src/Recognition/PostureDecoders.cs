using BsnCloud.Domain;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Methods.Layered;
using BsnCloud.Recognition.Methods.Multimodal;
using BsnCloud.Recognition.Methods.Tilt;
using BsnCloud.Recognition.Methods.Wavelets;
using BsnCloud.Recognition.Postures;

namespace BsnCloud.Recognition;

/// <summary>Each decoder by its name, with the person's own model or the shipped one.</summary>
internal static class PostureDecoders
{
    public static IPostureDecoder For(RecognizerSettings settings) => (settings.Decoder, settings.Model) switch
    {
        (DecoderName.Default, _) => new DefaultDecoder(settings.Models, settings.Offline),
        (DecoderName.MultimodalHmm, null) => new MultimodalDecoder(MultimodalModel.Default, settings.Offline),
        (DecoderName.MultimodalHmm, { } own) => new MultimodalDecoder(MultimodalModel.Read(own), settings.Offline),
        (DecoderName.Threshold, null) => new ThresholdDecoder(ThresholdModel.Default),
        (DecoderName.Threshold, { } own) => new ThresholdDecoder(ThresholdModel.Read(own)),
        (DecoderName.LayeredHmm, null) => new LayeredDecoder(settings.Models.Layered),
        (DecoderName.LayeredHmm, { } own) => new LayeredDecoder(LayeredModel.Read(own)),
        (DecoderName.Wavelet, null) => new WaveletDecoder(settings.Models.Wavelet),
        (DecoderName.Wavelet, { } own) => new WaveletDecoder(WaveletModel.Read(own)),
        (DecoderName.TiltTable, null) => new TiltDecoder(TiltTable.Default),
        (DecoderName.TiltTable, { } own) => new TiltDecoder(TiltTable.Read(own)),
        _ => throw new InputException($"'{settings.Decoder}' is not a decoder. Use one of {string.Join(", ", DecoderName.All)}."),
    };
}
