using BsnCloud.Domain.Body;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Wavelets;

/// <summary>The wavelet classifier of Song and Wang.</summary>
internal sealed class WaveletDecoder(WaveletModel model) : CycleStage, IPostureDecoder
{
    public IReadOnlyList<string> Missing(BodySignal signal) => signal.Hears(Site.Thigh) ? [] : ["thigh"];

    protected override void OnCycle(float[] features, MeasuredRange named, MeasuredTime? cycleEnd, IRecognitionSink sink)
    {
        var (posture, confidence) = model.Classify(features);
        sink.OnPosture(new LabelledSpan(named.From, named.To, posture, confidence));
    }

    protected override void OnBlind(BodySignal signal, IRecognitionSink sink)
    {
        if (signal.HasData)
        {
            sink.OnPosture(new LabelledSpan(signal.Covered.From, signal.Covered.To, Posture.Unknown, 0));
        }
    }
}
