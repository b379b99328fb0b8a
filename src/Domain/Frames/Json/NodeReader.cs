namespace BsnCloud.Domain.Frames.Json;

/// <summary>Reads one node's object. Its own unit overrides the frame's.</summary>
internal static class NodeReader
{
    /// <summary>As many as the binary encoding keeps, so that both give the same frame.</summary>
    private const int BatteryDecimals = 4;

    public static NodeSignal Read(ref JsonCursor json, double scale)
    {
        json.ExpectObject("node");
        var objectStart = json;
        var fields = default(FieldSet);
        var values = default(NodeValues);
        var mustReadAgain = false;
        while (json.NextField(out var field))
        {
            fields.Add(field);
            if (field == Field.Unit)
            {
                var ownScale = ReadUnit(ref json);
                mustReadAgain = ownScale != scale && values.HasScaledSamples;
                scale = ownScale;
            }
            else
            {
                values.Read(ref json, field, scale);
            }
        }

        if (mustReadAgain)
        {
            json = objectStart;
            return Read(ref json, scale);
        }

        return values.ToSignal();
    }

    /// <summary>The factor from the named unit to thousandths of g.</summary>
    public static double ReadUnit(ref JsonCursor json) => json.Text(Field.Unit).Trim().ToLowerInvariant() switch
    {
        "g" => Sample.PerG,
        "mg" => 1,
        "m/s2" or "m/s^2" or "m/s²" => Sample.PerG / Sample.MetresPerSecondSquaredInG,
        _ => throw new BadFrameException("'unit' must be g, mg or m/s2."),
    };

    private static Triaxial? Axes(short[]? x, short[]? y, short[]? z, string names) => (x, y, z) switch
    {
        (null or [], null or [], null or []) => null,
        (not null, not null, not null) => new Triaxial(x, y, z),
        _ => throw new BadFrameException($"A node must have all of {names}, or none."),
    };

    /// <summary>What a node's object has given so far.</summary>
    private struct NodeValues
    {
        private string? name;
        private short[]? x, y, z;
        private short[]? gx, gy, gz;
        private byte[]? tilt;
        private byte[]? states;
        private double? battery;

        public readonly bool HasScaledSamples => x is not null || y is not null || z is not null;

        public void Read(ref JsonCursor json, Field field, double scale)
        {
            switch (field)
            {
                case Field.Node: name = json.Text(field); break;
                case Field.X: x = json.Samples(field, scale); break;
                case Field.Y: y = json.Samples(field, scale); break;
                case Field.Z: z = json.Samples(field, scale); break;
                case Field.Gx: gx = json.Samples(field, Sample.PerDegreePerSecond); break;
                case Field.Gy: gy = json.Samples(field, Sample.PerDegreePerSecond); break;
                case Field.Gz: gz = json.Samples(field, Sample.PerDegreePerSecond); break;
                case Field.Tilt: tilt = json.Codes(field); break;
                case Field.States: states = json.Codes(field); break;
                case Field.Battery: battery = Math.Round(Math.Clamp(json.Number(field), 0, 1), BatteryDecimals); break;
                default: json.Skip(); break;
            }
        }

        public readonly NodeSignal ToSignal() => new(name ?? "")
        {
            Acceleration = Axes(x, y, z, "'x', 'y' and 'z'"),
            Rotation = Axes(gx, gy, gz, "'gx', 'gy' and 'gz'"),
            TiltCodes = tilt,
            States = states,
            Battery = battery,
        };
    }
}
