namespace BsnCloud.Recognition.Signals;

internal interface INodeState
{
    void Save(BinaryWriter writer);

    void Restore(BinaryReader reader);
}

/// <summary>A stage's own state for each node, made when it is first needed.</summary>
internal sealed class PerNode<T>
    where T : class, INodeState, new()
{
    private T?[] states = [];

    public T this[NodeTrack node]
    {
        get
        {
            if (node.Index >= states.Length)
            {
                Array.Resize(ref states, node.Index + 1);
            }

            return states[node.Index] ??= new T();
        }
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(states.Length);
        foreach (var state in states)
        {
            writer.Write(state is not null);
            state?.Save(writer);
        }
    }

    public void Restore(BinaryReader reader)
    {
        states = new T?[reader.Read7BitEncodedInt()];
        for (var index = 0; index < states.Length; index++)
        {
            var exists = reader.ReadBoolean();
            if (exists)
            {
                var state = new T();
                state.Restore(reader);
                states[index] = state;
            }
        }
    }
}
