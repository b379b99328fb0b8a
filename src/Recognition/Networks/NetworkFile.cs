using BsnCloud.Domain;
using BsnCloud.Recognition.Signals;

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
        writer.WriteList(all, static (to, layer) =>
        {
            to.Write(layer.Inputs);
            to.Write(layer.Outputs);
            to.WriteValues<float>(layer.Weights);
            to.WriteValues<float>(layer.Bias);
        });
    });

    public static Layer[] Read(byte[] file, string name)
    {
        try
        {
            return StoredFormat.Read(file, reader =>
            {
                if (!reader.ReadBytes(Magic.Length).AsSpan().SequenceEqual(Magic))
                {
                    throw new InvalidDataException("It is not a model file.");
                }

                StoredFormat.Expect(reader, Version, "model");
                return reader.ReadList(from => ReadLayer(from, file.Length));
            });
        }
        catch (Exception failure) when (failure is InvalidDataException or EndOfStreamException or FormatException)
        {
            throw new InputException($"Cannot read the model {name}: {failure.Message}", failure);
        }
    }

    private static Layer ReadLayer(BinaryReader reader, int fileLength)
    {
        var (inputs, outputs) = (reader.ReadInt32(), reader.ReadInt32());
        var layer = inputs > 0 && outputs > 0 && (long)inputs * outputs < fileLength
            ? new Layer(inputs, outputs)
            : throw new InvalidDataException("A layer has an impossible size.");
        reader.ReadValues<float>(layer.Weights);
        reader.ReadValues<float>(layer.Bias);
        return layer;
    }
}
