using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>The methods that the runtime gives each rectangular array type.</summary>
internal static class RectangularModels
{
    // The runtime declares these for each type, with one integer for each dimension.
    public static Model? Find(MethodRef method) =>
        method.Name switch
        {
            ".ctor" => Create,
            "Get" => call => FlatIndex(call) is { } index ? call.Sequences.Read(call[0], index) : null,
            "Address" => call => FlatIndex(call) is { } index ? call.Sequences.AddressOf(call[0], index) : null,
            "Set" => call => FlatIndex(call) is { } index ? call.Sequences.Write(call[0], index, call[call.Count - 1]) ?? Call.Done : null,
            _ => null,
        };

    private static Value? Create(Call call)
    {
        var (lengths, total) = (new int[call.Count], 1L);
        for (var i = 0; i < lengths.Length; i++)
        {
            if (call.Int(i) is not (>= 0 and { } length) || (total *= length) > int.MaxValue)
                return null;
            lengths[i] = length;
        }
        return lengths.Length == call.Result.Number ? call.Sequences.NewArray(call.Result.Element, Number.Of((int)total), lengths) : null;
    }

    private static Value? FlatIndex(Call call)
    {
        if (call[0] is not Sequence { Dimensions: { } lengths } array || call.Count <= lengths.Length)
            return null;
        var flat = 0;
        for (var i = 0; i < lengths.Length; i++)
        {
            if (call.Int(i + 1) is not { } index)
                return Arithmetic.Unfollowed(call[i + 1], call[i + 1]);
            if ((uint)index >= (uint)lengths[i])
                return Thrown.As($"it uses index {index.Invariant()} of {lengths[i]} rows", call.Name == "Set" ? array : null);
            flat = (flat * lengths[i]) + index;
        }
        return Number.Of(flat);
    }
}
