package dev.streamfiddle.engine.budgets;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.flink.shaded.asm9.org.objectweb.asm.ClassReader;
import org.apache.flink.shaded.asm9.org.objectweb.asm.ClassVisitor;
import org.apache.flink.shaded.asm9.org.objectweb.asm.ClassWriter;
import org.apache.flink.shaded.asm9.org.objectweb.asm.MethodVisitor;
import org.apache.flink.shaded.asm9.org.objectweb.asm.Opcodes;
import org.apache.flink.shaded.asm9.org.objectweb.asm.commons.ClassRemapper;
import org.apache.flink.shaded.asm9.org.objectweb.asm.commons.SimpleRemapper;

/** The calls of {@link Tripwire} that one class is given. They change no branch and no variable. */
final class Wiring {
  private static final String TRIPWIRE = "java/lang/StreamfiddleTripwire";
  private static final int MAJOR_VERSION_AT = 7;

  /** More than a reference, since each element of a list is mostly an object of its own. */
  private static final int ELEMENT_BYTES = 8;

  /** The methods that begin with a tripwire, and what each is known to call. */
  final Map<String, Set<Site>> methods = new HashMap<>();

  boolean checksArrays;

  /** All the methods of this name in a class. */
  record Site(String className, String method) {}

  @SuppressWarnings("deprecation")
  static byte[] tripwireOfJavaLang(byte[] pattern) {
    ClassReader reader = new ClassReader(pattern);
    ClassWriter writer = new ClassWriter(0);
    reader.accept(
        new ClassRemapper(writer, new SimpleRemapper(reader.getClassName(), TRIPWIRE)), 0);
    return writer.toByteArray();
  }

  byte[] applyTo(byte[] original) {
    // ASM refuses the classes of a Java that is newer than itself, though it can copy them.
    byte[] bytes = original.clone();
    bytes[MAJOR_VERSION_AT] = (byte) Math.min(original[MAJOR_VERSION_AT], Opcodes.V17);
    ClassReader reader = new ClassReader(bytes);
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] thrown) {
            MethodVisitor method = super.visitMethod(access, name, descriptor, signature, thrown);
            method = checksArrays ? new ArrayChecks(method) : method;
            return methods.containsKey(name) ? new Entry(method, methods.get(name)) : method;
          }
        },
        0);
    byte[] wired = writer.toByteArray();
    wired[MAJOR_VERSION_AT] = original[MAJOR_VERSION_AT];
    return wired;
  }

  /** Whether the method had no tripwire yet. */
  boolean add(String method) {
    return methods.putIfAbsent(method, new HashSet<>()) == null;
  }

  private static final class Entry extends MethodVisitor {
    private final Set<Site> calls;

    Entry(MethodVisitor next, Set<Site> calls) {
      super(Opcodes.ASM9, next);
      this.calls = calls;
    }

    @Override
    public void visitCode() {
      super.visitCode();
      super.visitMethodInsn(Opcodes.INVOKESTATIC, TRIPWIRE, "pass", "()V", false);
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean ofInterface) {
      calls.add(new Site(owner.replace('/', '.'), name));
      super.visitMethodInsn(opcode, owner, name, descriptor, ofInterface);
    }
  }

  private static final class ArrayChecks extends MethodVisitor {
    ArrayChecks(MethodVisitor next) {
      super(Opcodes.ASM9, next);
    }

    @Override
    public void visitIntInsn(int opcode, int operand) {
      if (opcode == Opcodes.NEWARRAY) {
        // The last two bits of an element type's code are the logarithm of its size.
        check(1 << (operand & 3));
      }
      super.visitIntInsn(opcode, operand);
    }

    @Override
    public void visitTypeInsn(int opcode, String type) {
      if (opcode == Opcodes.ANEWARRAY) {
        check(ELEMENT_BYTES);
      }
      super.visitTypeInsn(opcode, type);
    }

    private void check(int bytesEach) {
      super.visitInsn(Opcodes.DUP);
      super.visitIntInsn(Opcodes.BIPUSH, bytesEach);
      super.visitMethodInsn(Opcodes.INVOKESTATIC, TRIPWIRE, "allocate", "(II)V", false);
    }

    @Override
    public void visitMaxs(int stack, int locals) {
      super.visitMaxs(stack + 2, locals);
    }
  }
}
