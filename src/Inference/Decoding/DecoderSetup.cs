using BsnCloud.Recognition;

namespace BsnCloud.Inference.Decoding;

/// <param name="Fingerprint">Differs when a recognizer's state would not fit the other's settings.</param>
internal sealed record DecoderSetup(RecognizerSettings Settings, string Fingerprint);
