namespace BsnCloud.Domain.Frames.Json;

/// <summary>Reads one node's object. Its own unit overrides the frame's.</summary>
internal static class NodeReader
{
    public static NodeSignal Read(ref JsonCursor json, double scale)
    {
        json.ExpectObject("node");
        var start = json;
        var (fields, name, mustReadAgain) = (default(FieldSet), "", false);
        short[]? x = null, y = null, z = null, gx = null, gy = null, gz = null;
        byte[]? tilt = null, states = null;
        double? battery = null;
        while (json.NextField(out var field))
        {
            fields.Add(field);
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
                case Field.Battery: battery = Math.Round(Math.Clamp(json.Number(field), 0, 1), 4); break;
                case Field.Unit:
                    var own = ReadUnit(ref json);
                    (mustReadAgain, scale) = (own != scale && (x ?? y ?? z) is not null, own);
                    break;
                default: json.Skip(); break;
            }
        }

        if (mustReadAgain)
        {
            json = start;
            return Read(ref json, scale);
        }

        return new(name)
        {
            Acceleration = Axes(x, y, z, "'x', 'y' and 'z'"),
            Rotation = Axes(gx, gy, gz, "'gx', 'gy' and 'gz'"),
            TiltCodes = tilt,
            States = states,
            Battery = battery,
        };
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
        (not null, not null, not null) => new(x, y, z),
        _ => throw new BadFrameException($"A node must have all of {names}, or none."),
    };
}
