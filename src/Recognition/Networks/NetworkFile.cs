using BsnCloud.Domain;

namespace BsnCloud.Recognition.Networks;

/// <summary>A <c>.bsnm</c> file: "BSNM", a version, and layers as their sizes and little-endian floats.</summary>
internal static class NetworkFile
{
    private const byte Version = 1;

    private static ReadOnlySpan<byte> Magic => "BSNM"u8;

    public static byte[] Write(IReadOnlyList<Layer> layers) => StoredFormat.Write(layers, static (writer, all) =>
    {
        writer.Write(Magic);
        writer.Write(Version);
        writer.WriteList(all, WriteLayer);
    });

    public static Layer[] Read(byte[] file, string name)
    {
        try
        {
            return StoredFormat.Read(file, reader => ReadLayers(reader, file.Length));
        }
        catch (Exception failure) when (failure is InvalidDataException or EndOfStreamException or FormatException)
        {
            throw new InputException($"Cannot read the model {name}: {failure.Message}", failure);
        }
    }

    private static void WriteLayer(BinaryWriter writer, Layer layer)
    {
        writer.Write(layer.Inputs);
        writer.Write(layer.Outputs);
        writer.WriteValues<float>(layer.Weights);
        writer.WriteValues<float>(layer.Bias);
    }

    private static Layer[] ReadLayers(BinaryReader reader, int fileLength)
    {
        if (!Magic.SequenceEqual(reader.ReadBytes(Magic.Length)))
        {
            throw new InvalidDataException("It is not a model file.");
        }

        StoredFormat.Expect(reader, Version, "model");
        return reader.ReadList(from => ReadLayer(from, fileLength));
    }

    private static Layer ReadLayer(BinaryReader reader, int fileLength)
    {
        var inputs = reader.ReadInt32();
        var outputs = reader.ReadInt32();
        if (inputs <= 0 || outputs <= 0 || (long)inputs * outputs >= fileLength)
        {
            throw new InvalidDataException("A layer has an impossible size.");
        }

        var layer = new Layer(inputs, outputs);
        reader.ReadValues<float>(layer.Weights);
        reader.ReadValues<float>(layer.Bias);
        return layer;
    }
}
