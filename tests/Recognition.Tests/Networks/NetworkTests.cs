using BsnCloud.Domain;
using BsnCloud.Recognition.Networks;

namespace BsnCloud.Recognition.Tests.Networks;

public sealed class NetworkTests
{
    [Theory]
    [InlineData(1, 32)]
    [InlineData(5, 32)]
    [InlineData(13, 96)]
    public void The_matrix_kernel_equals_the_plain_sum(int rows, int width)
    {
        const int depth = 17, stride = 4;
        var random = new Random(rows);
        float[] Values(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextSingle() - 0.5f)];
        var a = Values((rows * stride) + depth);
        var b = Values(depth * width);
        var c = Values(rows * width);
        float Product(int row, int column) => Enumerable.Range(0, depth).Sum(k => a[(row * stride) + k] * b[(k * width) + column]);
        var expected = c.Select((start, cell) => start + Product(cell / width, cell % width)).ToList();

        MatrixKernel.MultiplyAdd(a, stride, 1, b, c, width);

        Assert.Equal(expected, c, (x, y) => Math.Abs(x - y) < 1e-5);
    }

    [Fact]
    public void A_model_of_another_version_is_refused_by_name()
    {
        var file = NetworkFile.Write([new Layer(2, 32)]);
        Assert.Equal(2, Assert.Single(NetworkFile.Read(file, "m.bsnm")).Inputs);

        file[4] = 9;

        Assert.Contains(
            "m.bsnm: This model has format version 9", Assert.Throws<InputException>(() => NetworkFile.Read(file, "m.bsnm")).Message);
    }
}
