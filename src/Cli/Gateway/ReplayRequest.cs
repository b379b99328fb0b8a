using BsnCloud.Recordings;

namespace BsnCloud.Cli.Gateway;

/// <summary>What <c>--replay</c> and the flags that go with it ask for.</summary>
internal sealed record ReplayRequest(string File, RecordingOptions Options, string Subject, double Speed);
