using BsnCloud.Domain;
using BsnCloud.Domain.Body;
using BsnCloud.Recognition;

namespace BsnCloud.Evaluation.Decoding;

/// <summary>How to decode the files of one run.</summary>
/// <param name="IsMountingGiven">Whether the user chose the mounting, so that they need no note about it.</param>
public sealed record DecodeSettings(RecognizerSettings Recognizer, bool IsMountingGiven)
{
    /// <summary>Finds a wrong setting once, so that it is not blamed on every file.</summary>
    /// <exception cref="InputException">The mounting, the decoder or its model is not valid.</exception>
    public void Check()
    {
        _ = Mounting.Parse(Recognizer.Layout.Mounting);
        _ = new Recognizer(Recognizer);
    }
}
