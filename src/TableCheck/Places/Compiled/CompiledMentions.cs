using System.Reflection.Metadata;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Reads;
using TableCheck.Reads.Links;

namespace TableCheck.Places.Compiled;

/// <summary>A constant that an instruction uses as a member of an enum.</summary>
/// <param name="Node">The instruction that loads it.</param>
/// <param name="Enum">The enum.</param>
/// <param name="Number">The constant.</param>
/// <param name="Use">What is done with it.</param>
/// <param name="List">The instruction that makes the array or collection that it goes into, if there is one.</param>
internal sealed record CompiledMention(Node Node, EnumValues Enum, decimal Number, MentionUse Use, int? List);

/// <summary>Finds the members that IL names. A constant is a member where it is passed, stored or returned as one.</summary>
/// <param name="enumOf">Gives the enum that a type is, if it is one that is looked for.</param>
internal sealed class CompiledMentions(Func<TypeSig?, EnumValues?> enumOf)
{
    public IEnumerable<CompiledMention> At(Node node)
    {
        if (node.Instruction.IsInteger)
            return OfConstant(node);
        return node.Instruction.IsCall && node.Callee.Name is "InitializeArray" or "CreateSpan" ? OfData(node) : [];
    }

    private static bool TakesValue(Instruction user) =>
        user.UsesMethod
        || user.StoresVariable
        || user.StoresField
        || user.StoresElement
        || user.StoresIndirect
        || user.Op is ILOpCode.Ret or ILOpCode.Box;

    private static int? ListOf(Node user)
    {
        // F# builds a list from its end, and each call takes the list that the one before it gave.
        if (user.Instruction.IsCall && user.Callee.Name == "Cons")
        {
            while (user.Operand(1) is { Instruction.IsCall: true, Callee.Name: "Cons" } rest)
                user = rest;
            return user.At;
        }
        var fillsCollection = user.Instruction.StoresElement || (user.Instruction.IsCall && user.Callee.Name is "Add" or "set_Item");
        return fillsCollection && user.Operand(0) is { Instruction.Op: ILOpCode.Newarr or ILOpCode.Newobj } creation ? creation.At : null;
    }

    private IEnumerable<CompiledMention> OfConstant(Node constant)
    {
        var uses = constant.Flow.Uses(constant.At);
        if (uses is [var widening] && constant.Flow.Code[widening.At].IsConversion)
            uses = constant.Flow.Uses(widening.At);
        foreach (var use in uses)
        {
            var user = constant with { At = use.At };
            if (!TakesValue(user.Instruction) || enumOf(EnumCasts.WantedType(user, use.Position)) is not { } values)
                continue;
            var isCompared =
                CompiledTests.IsComparingCall(user)
                || CompiledTests.StoresComparedConstant(user)
                || (user.Instruction.Op == ILOpCode.Box && IsCompared(user));
            if (isCompared)
                continue;
            var number = Number.Of(constant.Constant!.Value, values.Enum.Underlying).As(values.Enum.Underlying);
            yield return new(constant, values, number, user.Instruction.UsesMethod ? MentionUse.Passed : MentionUse.Other, ListOf(user));
        }

        static bool IsCompared(Node box) =>
            Array.Exists(box.Flow.Uses(box.At), use => CompiledTests.IsComparingCall(box with { At = use.At }));
    }

    // C# and Visual Basic keep the rows of an array of constants as bytes in the file.
    private IEnumerable<CompiledMention> OfData(Node call)
    {
        var array = call.OperandCount == 2 ? call.Operand(0) : null;
        var element = array is null ? call.Callee.TypeArguments.FirstOrDefault() : array.DeclaredType()?.Element;
        if (enumOf(element) is not { } values || call.Operand(call.OperandCount - 1) is not { Instruction.Op: ILOpCode.Ldtoken } token)
            yield break;
        if (call.Method.Image.MemberOf(token.Instruction.Operand) is not FieldRef { Definition: { HasData: true } field })
            yield break;
        var storage = values.Enum.Underlying;
        var data = field.Image.DataAt(field.Row.GetRelativeVirtualAddress()).GetReader();
        var bytes = Math.Min(StructSizes.Of(field.Type) ?? 0, data.Length);
        for (var rows = Math.Min(bytes / storage.Size(), Limits.Rows); rows > 0; rows--)
            yield return new(call, values, (decimal)data.ReadNumber(storage), MentionUse.Other, (array ?? call).At);
    }
}
