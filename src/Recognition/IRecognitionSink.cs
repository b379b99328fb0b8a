using System.Numerics;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Recognition;

/// <summary>Takes what a recognizer has decided. Each kind of result comes in the order of measured time, and is final.</summary>
public interface IRecognitionSink
{
    /// <summary>A short span, about a second; neighbours are not joined. Time without data gets none.</summary>
    void OnPosture(LabelledSpan span);

    /// <summary>A span of <see cref="Bout.Activity"/> or <see cref="Bout.Rest"/>; a long bout comes in several pieces.</summary>
    void OnBout(LabelledSpan span);

    void OnSteps(MeasuredTime at, int steps);

    /// <summary>Once a second while a chest or waist node is worn: the unit vector that it reads at rest, in the body frame.</summary>
    void OnTrunk(MeasuredTime at, Vector3 up);

    void OnFall(Fall fall);

    /// <summary>The person who fell at <paramref name="fallAt"/> is up again.</summary>
    void OnGotUp(MeasuredTime fallAt, MeasuredTime at);
}
