package io.infocommit.internal.protocol;

/** Algorithm 3, at the verifier: Γ·<b>x</b> = Λ·v and <b>y</b>ᵀ·Ω = u·Θᵀ. */
public final class Verify {
    private Verify() {}

    /** Checks an answer against the question that was asked. Which of the checks failed is not told. */
    public static Accepted run(KeyMatrices key, Weights question, Answer answer) throws WrongAnswerException {
        if (answer.v().size() != key.shape().rows()
                || answer.u().size() != key.shape().uSize()) {
            throw new WrongAnswerException();
        }
        boolean left = key.gamma().times(question.x()).equals(key.lambda().times(answer.v()));
        boolean right = key.omega().times(question.y()).equals(key.theta().times(answer.u()));
        if (!(left && right)) {
            throw new WrongAnswerException();
        }
        return new Accepted(question, answer);
    }

    /** An answer that has passed. Only {@link #run} makes one, and {@link Recovery} takes nothing else. */
    public static final class Accepted {
        final Weights question;
        final Answer answer;

        private Accepted(Weights question, Answer answer) {
            this.question = question;
            this.answer = answer;
        }
    }
}
